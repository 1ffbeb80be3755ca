# LoadFile gives each copy of the module its own loader, and every runspace the same one.
# PowerShell compiles each .NET call and loop below in every new process, so there are as few as can be.
$loader = [Reflection.Assembly]::LoadFile("$PSScriptRoot/GlitchSearch.Loader.dll")

# -Assembly does nothing the second time in a runspace; -ModuleInfo then brings the cmdlets back.
Import-Module -ModuleInfo (Import-Module -Assembly $loader.GetType('GlitchSearch.Loader.ModuleContext')::Imports -PassThru)
