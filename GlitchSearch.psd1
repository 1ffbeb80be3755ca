@{
    RootModule           = 'bin/GlitchSearch.psm1'
    ModuleVersion        = '1.1.0'
    GUID                 = '7c0f3b5e-52a4-4d0b-9a57-6e1d8c94b2f3'
    Author               = 'The GlitchSearch authors'
    Copyright            = '(c) The GlitchSearch authors. MIT licence.'
    Description          = 'The glitch-robust search for continuous gravitational waves of Ashton, Prix and Jones (2018).'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = 'Core'
    FormatsToProcess     = 'bin/GlitchSearch.format.ps1xml'
    TypesToProcess       = 'bin/GlitchSearch.types.ps1xml'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'ConvertTo-SearchSummary'
        'Export-Candidate'
        'Export-SearchPlot'
        'Export-SearchReport'
        'Export-SearchResult'
        'Export-Sft'
        'Get-AmplitudePosterior'
        'Get-BayesFactor'
        'Get-CumulativeFStatistic'
        'Get-FStatistic'
        'Get-GlitchBatch'
        'Get-GlitchMismatch'
        'Get-PredictedFStatistic'
        'Get-SftCatalog'
        'Get-SlidingWindow'
        'Get-TemplateCount'
        'Get-TimingResidual'
        'Get-UpperLimit'
        'Group-Candidate'
        'Import-Candidate'
        'Import-Ephemeris'
        'Import-Heterodyned'
        'Import-LineList'
        'Import-SearchResult'
        'Import-Sft'
        'Import-Strain'
        'Invoke-GlitchBatchUnit'
        'Invoke-GlitchFollowUp'
        'Invoke-GlitchGrid'
        'Invoke-GlitchMcmc'
        'Invoke-InjectionStudy'
        'Invoke-NarrowBandSearch'
        'Invoke-TransientSearch'
        'New-Prior'
        'New-SimulatedData'
        'Receive-GlitchBatch'
        'Submit-GlitchBatch'
    )
    PrivateData          = @{
        PSData = @{
            Tags = 'gravitational-waves', 'LIGO', 'pulsar', 'glitch', 'F-statistic', 'Linux', 'MacOS', 'Windows', 'PSEdition_Core'
        }
    }
}
