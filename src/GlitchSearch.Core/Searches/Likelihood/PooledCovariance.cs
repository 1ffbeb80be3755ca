using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>The weighted covariance about each group's own mean, by the running update of West (1979).</summary>
internal sealed class PooledCovariance(int size)
{
    private readonly double[,] _sums = new double[size, size];
    private readonly double[] _mean = new double[size];
    private readonly double[] _offset = new double[size];
    private double _groupWeight;
    private double _totalWeight;

    public void BeginGroup() => _groupWeight = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[] point, double weight)
    {
        if (_groupWeight == 0)
        {
            point.CopyTo(_mean, 0);
        }

        var before = _groupWeight;
        _groupWeight += weight;
        _totalWeight += weight;
        for (var i = 0; i < size; i++)
        {
            _offset[i] = point[i] - _mean[i];
            _mean[i] += _offset[i] * weight / _groupWeight;
            for (var j = 0; j <= i; j++)
            {
                _sums[i, j] += _offset[i] * _offset[j] * (weight * before) / _groupWeight;
            }
        }
    }

    public double[,] Result()
    {
        var covariance = new double[size, size];
        for (var i = 0; i < size && _totalWeight > 0; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                covariance[i, j] = _sums[i, j] / _totalWeight;
                covariance[j, i] = covariance[i, j];
            }
        }

        return covariance;
    }
}
