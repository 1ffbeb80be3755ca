namespace GlitchSearch.Tests.Formats;

/// <summary>One small file of each format.</summary>
internal static class CandidateSamples
{
    public const string Table = """
        Name,Freq,f1dot,RA,Dec,refTime,twoF
        Crab one,30.125,-1e-10,1.4596,0.3842,1002160000,331.5
        Véla,1022.375,-3.1e-11,2.2486,-0.7885,1002160000.5,88.25
        """;

    public const string Json = """
        [{"Name": "Crab one", "F0": 30.125, "F1": -1e-10, "Alpha": 1.4596, "Delta": 0.3842, "tref": 1002160000, "2F": 331.5},
         {"Name": "V\u00e9la", "F0": 1022.375, "F1": -3.1e-11, "Alpha": 2.2486, "Delta": -0.7885, "tref": 1002160000.5, "2F": 88.25}]
        """;

    public const string Tempo = """
        PSRJ    J0000-0030
        C an old comment
        RAJ     06:00:00.0   1  0.002
        DECJ    -00:30:00    0  0.03
        F0      11.25        1  4.0D-9
        F1      -1.5D-11     6e-17
        PEPOCH  55818.074363240740740741
        GLEP_1  55830
        GLF0_1  2e-5  1  1e-8
        GLEP_2  55820
        GLF0_2  1e-6
        GLF1_2  -1e-13
        DM      67.99
        UNITS   TDB
        """;

    public const string Injection = """
        [TS0]
        Alpha = 1.46
        Delta = 0.38
        h0 = 5e-24
        cosi = 0.5
        Freq = 30
        f1dot = -1e-10
        refTime = 1000000000
        transientWindowType = rect
        transientStartTime = 1000000000
        transientTau = 1000000
        [TS1]
        Alpha = 1.46
        Delta = 0.38
        h0 = 5e-24
        cosi = 0.5
        Freq = 30.000006
        f1dot = -1.01e-10
        refTime = 1000000000
        transientWindowType = rect
        transientStartTime = 1001000000
        transientTau = 1000000
        """;

    public const string Loudest = """
        %% cmdline: lalpulsar_ComputeFstatistic_v2 --Freq=29 --Alpha=1

        refTime  =  1002160000;
        h0       =  5.1e-24;
        dh0      =  3e-25;
        cosi     = -0.02;
        phi0     =  1.5;
        psi      =  0.25;
        Alpha    =  1.4596;
        Delta    =  0.3842;
        Freq     =  30.125;
        f1dot    = -1e-10;
        f2dot    =  0;
        Fa       =  12.5  -3.25i;
        twoF     =  331.5;

        AmpFisher = \
         [ 1, 2;
         3, 4 ];
        """;

    public const string PyFstat = """
        # date: 2024-05-01
        # F0 F1 searched
        MaxtwoF = 331.5
        tref = 1000000000
        F0 = 3.0000000000000000e+01
        F1 = -1.0000000000000000e-10
        F0_std = 1e-8
        delta_F0_0 = 5e-6
        tglitch_0 = 1.001e9
        delta_F0_1 = 1e-6
        delta_F1_1 = -1e-12
        tglitch_1 = 1.002e9
        """;
}
