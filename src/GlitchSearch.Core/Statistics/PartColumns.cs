namespace GlitchSearch.Statistics;

/// <summary>One part of every template in a batch. Each quantity is a column with a place for each template, to suit vectors.</summary>
/// <param name="spins">The spins at mid-span, as [order][place].</param>
/// <param name="from">The first slot of each.</param>
/// <param name="to">The slot after the last.</param>
internal sealed class PartColumns(double[][] spins, int[] from, int[] to)
{
    /// <summary>A multiple of any register's lanes.</summary>
    public const int Places = 32;

    public double[][] Spins { get; } = spins;

    public int[] From { get; } = from;

    public int[] To { get; } = to;

    /// <summary>The index of the reference in the block tables, or -1 where none is near.</summary>
    public double[] Cells { get; } = new double[Places];

    /// <summary>Where the reference's terms begin; zero where the part takes the direct sum.</summary>
    public nint[] Addresses { get; } = new nint[Places];

    /// <summary>F0 less that of the reference.</summary>
    public double[] Offsets { get; } = new double[Places];

    /// <summary>F1 less that of the reference.</summary>
    public double[] Slopes { get; } = new double[Places];

    /// <summary>F2 less that of the reference.</summary>
    public double[] Bends { get; } = new double[Places];

    /// <summary>Re Fa, Im Fa, Re Fb, Im Fb, A, B and C, as [row * Places + place].</summary>
    public double[] Sums { get; } = new double[7 * Places];

    /// <summary>Copies the spins of one template.</summary>
    public ReadOnlySpan<double> SpinsOf(int place, Span<double> target)
    {
        for (var order = 0; order < Spins.Length; order++)
        {
            target[order] = Spins[order][place];
        }

        return target[..Spins.Length];
    }
}
