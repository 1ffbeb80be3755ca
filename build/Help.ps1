# Writes the MAML help of every cmdlet from the XML doc comments of its class and properties.
param(
    [Parameter(Mandatory, Position = 0)] [string] $CommentFile,
    [Parameter(Mandatory, Position = 1)] [string] $HelpFile
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')
Import-Module (Join-Path $Root 'GlitchSearch.psd1')

$document = [xml]::new()
$document.PreserveWhitespace = $true
$document.LoadXml([IO.File]::ReadAllText($CommentFile))
foreach ($link in $document.SelectNodes('//see[@cref] | //paramref')) {
    $link.InnerText = "$($link.GetAttribute('cref'))$($link.GetAttribute('name'))" -replace '\(.*' -replace '.*[.:]'
}
$comments = @{}
foreach ($member in $document.SelectNodes('//member')) { $comments[$member.GetAttribute('name')] = $member }

function Get-Comment([string] $Id) {
    $comment = $comments[$Id] ?? (Write-Error "$Id has no doc comment.")
    $inherited = $comment.SelectSingleNode('inheritdoc/@cref')
    $inherited ? (Get-Comment $inherited.Value) : $comment
}

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Paragraph([Xml.XmlNode[]] $Nodes) {
    foreach ($node in $Nodes) { "<maml:para>$(Format-Text ($node.InnerText.Trim() -replace '\s+', ' '))</maml:para>" }
}

function Format-Parameter([type] $Cmdlet, [Management.Automation.CommandParameterInfo] $Parameter) {
    $property = $Cmdlet.GetProperty($Parameter.Name)
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $default = ${property}?.GetValue([Activator]::CreateInstance($Cmdlet))
    $pipeline = @(if ($Parameter.ValueFromPipeline) { 'ByValue' } if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    $attributes = 'required="{0}" globbing="{1}" position="{2}" pipelineInput="{3}" aliases="{4}"' -f @(
        "$($Parameter.IsMandatory)".ToLowerInvariant()
        "$([bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }))".ToLowerInvariant()
        $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
        $pipeline ? "True ($($pipeline -join ', '))" : 'False'
        $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    )
    # A block of parameters may say one thing of a search and another of a template.
    $use = $Cmdlet.IsSubclassOf([GlitchSearch.PowerShell.SearchCmdlet]) ? 'search' : 'template'
    $description = switch ($Parameter.Name) {
        'WhatIf' { '<maml:para>Shows what would be done, and changes nothing.</maml:para>' }
        'Confirm' { '<maml:para>Asks before anything is changed.</maml:para>' }
        default { Format-Paragraph (Get-Comment "P:$($property.DeclaringType.FullName).$_").SelectNodes("summary | remarks | $use") }
    }

    "<command:parameter $attributes><maml:name>$($Parameter.Name)</maml:name><maml:description>$description</maml:description>"
    if ($type.IsEnum) {
        $names = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues ?? $type.GetEnumNames()
        "<command:parameterValueGroup>$($names.ForEach({ "<command:parameterValue>$_</command:parameterValue>" }))</command:parameterValueGroup>"
    }
    elseif ($type -ne [switch]) {
        "<command:parameterValue required=`"true`">$($type.Name)</command:parameterValue>"
    }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type>"
    "<dev:defaultValue>$("$default" ? (Format-Text $default) : 'None')</dev:defaultValue></command:parameter>"
}

function Format-Example([Xml.XmlElement] $Example, [int] $Number) {
    $lines = $Example.SelectSingleNode('code').InnerText -split '\r?\n' | Where-Object { $_.Trim() }
    $indent = ($lines | ForEach-Object { $_.Length - $_.TrimStart().Length } | Measure-Object -Minimum).Minimum
    "<command:example><maml:title>--- Example $Number ---</maml:title>"
    "<dev:code>$(Format-Text ($lines.ForEach({ $_.Substring($indent) }) -join "`n"))</dev:code>"
    "<dev:remarks><maml:para />$(Format-Paragraph $Example.SelectNodes('para'))</dev:remarks></command:example>"
}

function Format-Command([Management.Automation.CmdletInfo] $Command) {
    $type = $Command.ImplementingType
    $comment = Get-Comment "T:$($type.FullName)"
    $text = @{}
    $sets = foreach ($set in $Command.ParameterSets) {
        # Positional parameters come first, then the rest as the source declares them, from the most general class down.
        $parameters = $set.Parameters | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
            Sort-Object -Stable { $_.Position -lt 0 }, { $_.Name -in 'WhatIf', 'Confirm', 'ThreadCount' }, { Get-Depth $type.GetProperty($_.Name) }
        $items = foreach ($parameter in $parameters) { ($text[$parameter.Name] = -join (Format-Parameter $type $parameter)) }
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>$items</command:syntaxItem>"
    }
    $paragraphs = $comment.SelectNodes('remarks/para | remarks[not(para)]')
    $inputs = $Command.ParameterSets.Parameters | Where-Object ValueFromPipeline | Sort-Object Name -Unique | ForEach-Object {
        $summary = (Get-Comment "P:$($type.GetProperty($_.Name).DeclaringType.FullName).$($_.Name)").SelectNodes('summary')
        "<command:inputType><dev:type><maml:name>$($_.ParameterType)</maml:name></dev:type><maml:description>$(Format-Paragraph $summary)</maml:description></command:inputType>"
    }
    $number = 0

    '<command:command>'
    "<command:details><command:name>$($Command.Name)</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(Format-Paragraph $comment.SelectNodes('summary'))</maml:description></command:details>"
    "<maml:description>$(Format-Paragraph ($paragraphs.Count ? $paragraphs : $comment.SelectNodes('summary')))</maml:description>"
    "<command:syntax>$sets</command:syntax>"
    "<command:parameters>$($text.Keys | Sort-Object | ForEach-Object { $text[$_] })</command:parameters>"
    "<command:inputTypes>$inputs</command:inputTypes>"
    "<command:returnValues>$($Command.OutputType.ForEach({ "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" }))</command:returnValues>"
    "<command:examples>$($comment.SelectNodes('example') | ForEach-Object { Format-Example $_ (++$number) })</command:examples>"
    '<command:relatedLinks><maml:navigationLink><maml:linkText>about_GlitchSearch</maml:linkText></maml:navigationLink></command:relatedLinks>'
    '</command:command>'
}

function Get-Depth([Reflection.PropertyInfo] $Property) {
    for ($depth, $type = 0, ${Property}?.DeclaringType; $type; $type = $type.BaseType) { $depth++ }
    $depth
}

$schemas = 'http://schemas.microsoft.com/maml'
([xml] @"
<helpItems schema="maml" xmlns="http://msh" xmlns:maml="$schemas/2004/10" xmlns:command="$schemas/dev/command/2004/10" xmlns:dev="$schemas/dev/2004/10">
$(Get-Command -Module GlitchSearch | ForEach-Object { Format-Command $_ })
</helpItems>
"@).Save($HelpFile)
