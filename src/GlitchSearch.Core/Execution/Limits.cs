namespace GlitchSearch;

/// <summary>The sizes past which data and searches are refused. docs/limits.md lists them for users.</summary>
internal static class Limits
{
    public const int BinsPerSft = 50_000_000;
    public const int SftsPerDetector = 5_000_000;
    public const long BinsPerDetector = 1_000_000_000;
    public const int Glitches = 10;
    public const int SpinOrder = 20;
    public const int Segments = 100_000;
    public const long StoredSamples = 50_000_000;
    public const double GridPoints = 1e11;
    public const int MapCells = 20_000_000;
    public const int Injections = 10_000_000;
}
