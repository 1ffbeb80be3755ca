using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>
/// The posterior of cos iota and psi for one template, with the other amplitudes integrated out. The grid closes in on the
/// ranges that hold probability, so it resolves a loud signal as well as noise.
/// </summary>
internal sealed class OrientationGrid
{
    private const int SearchCells = 20, StrainCells = 16, MostPasses = 12;

    // The grid has closed in once this share of each axis holds probability.
    private const double Filled = 0.65;

    private readonly Cells _inclinations, _angles;

    // The running total of the posterior over the cells, row by row of cos iota, after a leading zero.
    private readonly double[] _running;

    /// <summary>Integrates with so many cells along each axis.</summary>
    public OrientationGrid(AmplitudeSums sums, AmplitudeSettings priors, AmplitudeLikelihood likelihood, int cells)
    {
        Sums = sums;
        _inclinations = new(priors.CosIota ?? Prior.Uniform(-1, 1));
        _angles = new(priors.PsiOrDefault);
        _inclinations.Add(-1, 1, SearchCells);

        // The likelihood has a peak in each quarter turn of psi.
        var quarters = (int)Math.Max(1, Math.Round(_angles.Prior.Width / (Math.PI / 2)));
        _angles.Add(double.NegativeInfinity, double.PositiveInfinity, quarters * SearchCells);
        for (var pass = 1; ; pass++)
        {
            var (rows, columns) = Occupied(Evaluate(likelihood, StrainCells));
            var isLast = pass == MostPasses || (IsFilled(rows) && IsFilled(columns));
            Refine(_inclinations, rows, isLast ? cells : SearchCells);
            Refine(_angles, columns, quarters * (isLast ? cells : SearchCells));
            if (isLast)
            {
                break;
            }
        }

        var lnLikelihoods = Evaluate(likelihood, Math.Max(StrainCells, cells / 2));
        var most = lnLikelihoods.Cast<double>().Max();
        _running = new double[lnLikelihoods.Length + 1];
        for (var cell = 0; cell < lnLikelihoods.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, _angles.Count);
            _running[cell + 1] = _running[cell] + _inclinations[row].Mass * _angles[column].Mass * Math.Exp(lnLikelihoods[row, column] - most);
        }

        LnEvidence = most + Math.Log(_running[^1]);
    }

    public AmplitudeSums Sums { get; }

    /// <summary>The logarithm of the likelihood ratio's mean over all amplitude priors.</summary>
    public double LnEvidence { get; }

    /// <summary>A quantile of cos iota, and a quantile of psi there.</summary>
    public (double CosIota, double Psi) Quantile(double inclinationShare, double angleShare)
    {
        var columns = _angles.Count;
        var target = inclinationShare * _running[^1];
        var row = CellAt(target) / columns;
        var before = _running[row * columns];
        var inRow = _running[(row + 1) * columns] - before;
        var cosIota = _inclinations.Inside(row, (target - before) / inRow);

        target = before + angleShare * inRow;
        var cell = Math.Clamp(CellAt(target), row * columns, (row + 1) * columns - 1);
        var inCell = _running[cell + 1] - _running[cell];
        return (cosIota, _angles.Inside(cell - row * columns, inCell > 0 ? (target - _running[cell]) / inCell : 0.5));
    }

    private int CellAt(double target)
    {
        var index = Array.BinarySearch(_running, target);
        return Math.Clamp(index < 0 ? ~index - 1 : index, 0, _running.Length - 2);
    }

    private double[,] Evaluate(AmplitudeLikelihood likelihood, int strainCells)
    {
        var values = new double[_inclinations.Count, _angles.Count];
        for (var row = 0; row < _inclinations.Count; row++)
        {
            for (var column = 0; column < _angles.Count; column++)
            {
                likelihood.Orient(Sums, _inclinations[row].Middle, _angles[column].Middle);
                values[row, column] = likelihood.Integrate(strainCells);
            }
        }

        return values;
    }

    // A peak narrower than a cell may stand above the cell's middle by as much as the drop to a neighbour, and no more.
    private (bool[] Rows, bool[] Columns) Occupied(double[,] lnLikelihoods)
    {
        var rows = new bool[_inclinations.Count];
        var columns = new bool[_angles.Count];
        var rowDensities = LnDensities(_inclinations);
        var columnDensities = LnDensities(_angles);
        double At(int row, int column) => lnLikelihoods[row, column] + rowDensities[row] + columnDensities[column];
        var best = Enumerable.Range(0, lnLikelihoods.Length).Max(cell => At(cell / columns.Length, cell % columns.Length));
        for (var row = 0; row < rows.Length; row++)
        {
            for (var column = 0; column < columns.Length; column++)
            {
                var value = At(row, column);
                var alongRows = Rise(At(Math.Max(row - 1, 0), column), value, At(Math.Min(row + 1, rows.Length - 1), column));
                var alongColumns = Rise(At(row, Math.Max(column - 1, 0)), value, At(row, Math.Min(column + 1, columns.Length - 1)));
                if (value + alongRows + alongColumns >= best - AmplitudeLikelihood.Depth)
                {
                    rows[row] = true;
                    columns[column] = true;
                }
            }
        }

        return (rows, columns);

        static double Rise(double before, double value, double after) => Math.Max(Math.Abs(value - before), Math.Abs(value - after));
    }

    private static double[] LnDensities(Cells cells) => cells.Prior.IsFixed
        ? [0]
        : [.. Enumerable.Range(0, cells.Count).Select(k => Math.Log(cells[k].Mass / (cells[k].High - cells[k].Low)))];

    private static bool IsFilled(bool[] occupied) => occupied.Count(cell => cell) >= Filled * occupied.Length;

    // Cuts the occupied cells anew into about so many of equal width.
    private static void Refine(Cells cells, bool[] occupied, int count)
    {
        List<(double Low, double High)> ranges = [];
        for (var k = 0; k < occupied.Length; k++)
        {
            if (occupied[k] && k > 0 && occupied[k - 1] && cells[k].Low == cells[k - 1].High)
            {
                ranges[^1] = (ranges[^1].Low, cells[k].High);
            }
            else if (occupied[k])
            {
                ranges.Add((cells[k].Low, cells[k].High));
            }
        }

        var total = Math.Max(ranges.Sum(range => range.High - range.Low), double.Epsilon);
        cells.Clear();
        foreach (var (low, high) in ranges)
        {
            cells.Add(low, high, Math.Max(4, (int)Math.Round((high - low) / total * count)));
        }
    }
}
