# LoadFile gives each copy of the module its own loader, and every runspace the same one.
$loader = [Reflection.Assembly]::LoadFile([IO.Path]::Combine($PSScriptRoot, 'GlitchSearch.Loader.dll'))
$context = $loader.GetType('GlitchSearch.Loader.ModuleContext')::Instance

# Core holds no cmdlets. Importing it is what lets scripts name its types.
foreach ($name in 'GlitchSearch.Core', 'GlitchSearch.PowerShell') {
    # -Assembly does nothing the second time in a runspace; -ModuleInfo then brings the cmdlets back.
    Import-Module -ModuleInfo (Import-Module -Assembly $context.LoadFromAssemblyName($name) -PassThru)
}
