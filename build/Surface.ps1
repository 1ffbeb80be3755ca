# What scripts can rely on in the cmdlets, as one promise a line. Dot-source it.

function Get-Promise([Management.Automation.CmdletInfo[]] $Command) {
    foreach ($cmdlet in $Command) {
        $name = $cmdlet.Name
        $cmdlet.OutputType.ForEach({ "$name gives $($_.Name)" })
        foreach ($set in $cmdlet.ParameterSets) {
            $needed = $set.Parameters.Where({ $_.IsMandatory }).ForEach({ "-$($_.Name)" }) | Sort-Object
            "$name needs $($needed ? "only $needed" : 'nothing')"
            foreach ($parameter in $set.Parameters.Where({ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters })) {
                Get-ParameterPromise $parameter | ForEach-Object { "$name -$($parameter.Name) $_" }
            }
        }
    }
}

function Get-ParameterPromise([Management.Automation.CommandParameterInfo] $Parameter) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    "takes $($type.Name)"
    $Parameter.Aliases.ForEach({ "has the alias $_" })
    $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues.Where({ $_ }).ForEach({ "takes the value $_" })
    if ($Parameter.Position -ge 0) { "has position $($Parameter.Position)" }
    if ($Parameter.ValueFromPipeline) { 'binds from the pipeline by value' }
    if ($Parameter.ValueFromPipelineByPropertyName) { 'binds from the pipeline by property name' }
}

# The promises that are no longer kept. A parameter that now takes any object still takes all that it took, but for a switch.
function Get-BrokenPromise([string[]] $Released, [string[]] $Current) {
    $kept = [Collections.Generic.HashSet[string]] $Current
    $Released.Where({ -not $kept.Contains($_) -and -not $kept.Contains(($_ -replace ' takes (?!SwitchParameter)\S+$', ' takes Object')) })
}
