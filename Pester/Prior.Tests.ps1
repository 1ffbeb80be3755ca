BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'New-Prior' {
    It 'makes <Kind> from <Command>' -ForEach @(
        @{ Command = 'New-Prior -Uniform -2e-13,0'; Kind = 'Uniform'; Minimum = -2e-13; Maximum = 0 }
        @{ Command = 'New-Prior -Uniform 1 2'; Kind = 'Uniform'; Minimum = 1; Maximum = 2 }
        @{ Command = 'New-Prior -Uniform 12h,25d'; Kind = 'Uniform'; Minimum = 43200; Maximum = 2160000 }
        @{ Command = 'New-Prior -Uniform 0deg,180deg'; Kind = 'Uniform'; Minimum = 0; Maximum = [Math]::PI }
        @{ Command = 'New-Prior -LogUniform -1e-5,-1e-8'; Kind = 'LogUniform'; Minimum = -1e-5; Maximum = -1e-8 }
        @{ Command = 'New-Prior -Normal 30,0.5'; Kind = 'Normal'; Minimum = 27; Maximum = 33 }
        @{ Command = 'New-Prior -HalfNormal 0.5'; Kind = 'HalfNormal'; Minimum = 0; Maximum = 3 }
        @{ Command = 'New-Prior -HalfNormal 1,-0.5'; Kind = 'HalfNormal'; Minimum = -2; Maximum = 1 }
        @{ Command = 'New-Prior -GlitchPopulation'; Kind = 'GlitchPopulation'; Minimum = 1e-14; Maximum = 1e-3 }
        @{ Command = 'New-Prior -GlitchPopulation 1e-9,5e-5'; Kind = 'GlitchPopulation'; Minimum = 1e-9; Maximum = 5e-5 }
    ) {
        $prior = Use-Culture de-DE { Invoke-Expression $Command }
        $prior.Kind | Should -Be $Kind
        $prior.Minimum | Should -Be ([double] $Minimum)
        $prior.Maximum | Should -Be ([double] $Maximum)
    }

    It 'refuses <Command>' -ForEach @(
        @{ Command = 'New-Prior -Uniform 2,1'; Message = '*reversed*' }
        @{ Command = 'New-Prior -Uniform 1,2,3'; Message = 'Uniform has 3*Give two*' }
        @{ Command = 'New-Prior -LogUniform 0,1'; Message = '*includes zero*' }
        @{ Command = 'New-Prior -Normal 1,0'; Message = '*standard deviation*' }
        @{ Command = "New-Prior -Uniform '0,5',1"; Message = "Uniform is '0,5'*" }
        @{ Command = 'New-Prior -Uniform 0,NaN'; Message = '*finite*' }
    ) {
        { Invoke-Expression $Command } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }
}
