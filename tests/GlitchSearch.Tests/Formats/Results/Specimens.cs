using System.Collections;
using System.Reflection;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats.Results;

/// <summary>
/// Makes an object of any stored type by reflection, so that a property added later is filled as well. Values all differ; a
/// bare specimen has null, empty and false wherever its type allows.
/// </summary>
internal sealed class Specimens(int variant = 0, bool bare = false)
{
    private readonly NullabilityInfoContext _nullability = new();
    private readonly int _variant = variant;
    private int _drawn = variant, _choice = variant;

    /// <summary>Everything that a cmdlet gives and a file must hold.</summary>
    public static Type[] StoredTypes { get; } =
    [
        typeof(SftData),
        .. typeof(AnalysisResult).Assembly.GetExportedTypes()
            .Where(type => !type.IsAbstract && type.Name.EndsWith("Result", StringComparison.Ordinal) && type != typeof(CheckResult))
            .OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    public T Make<T>() => (T)Make(typeof(T));

    public object Make(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var t when t == typeof(double) => ++_drawn * 1e-6 / 3,
        var t when t == typeof(int) => ++_drawn,
        var t when t == typeof(long) => ++_drawn + (1L << 60),
        var t when t == typeof(bool) => !bare,
        var t when t == typeof(string) => bare ? "" : $"é \"{++_drawn}\" <b> 星\n",
        var t when t == typeof(double[,]) => bare ? new double[0, 0] : new[,] { { Make<double>(), double.NaN, -0.0 }, { double.NegativeInfinity, 1e-320, Make<double>() } },
        var t when t == typeof(Ephemeris) => bare ? Ephemeris.De405 : new TabulatedEphemeris(Make<string>(), Orbit(), Orbit()),
        var t when t == typeof(SftData) => Fill(new SftData([Series("H1", 3), Series("L1", 2)], 1800.5, 54000)),
        var t when t == typeof(Prior) && _variant % 3 == 1 && Make<double>() is var x => Prior.Normal(x, 1).Within(x - 1, x + 2),
        var t when t == typeof(Orbit) => new Orbit(Make<double>(), 1e5 + Make<double>(), Make<double>(), Make<double>() % 0.9, Make<double>()),
        var t when t == typeof(ProperMotion) => new ProperMotion(1e-15 * Make<double>(), 1e-15 * Make<double>(), Make<double>()),
        var t when t == typeof(KnownLine) =>
            new KnownLine(1 + Make<double>(), Make<double>(), Make<double>(), Make<LineKind>(), Make<double>(), Make<int>(), Make<int>())
            {
                Detector = _variant % 2 == 0 ? "H1" : null,
                Comment = Make<string>(),
            },
        var t when t == typeof(PriorCorrelations) => new PriorCorrelations
        {
            Parameters = [Make<Parameter>(), Make<Parameter>()],
            Priors = [Make<Prior>(), Make<Prior>()],
            Coefficients = [1, Make<double>(), Make<double>(), 1],
        },
        var t when t == typeof(AmplitudePosteriorResult) => (AmplitudePosteriorResult)Construct(t) with
        {
            Summary = [.. AmplitudePosteriorResult.Names.Select(_ => Make<ParameterSummary>())],
            Samples = [.. AmplitudePosteriorResult.Names.Select(_ => Make<double[]>())],
        },
        var t when t == typeof(FalseDismissalResult) => (FalseDismissalResult)Construct(t) with { Count = 1000 + _drawn },
        var t when t == typeof(Template) && _choice++ % 2 == 0 => Make<Signal>(),
        var t when t == typeof(IReadOnlyList<KeyValuePair<string, object>>) => Columns(),
        { IsEnum: true } t => Enum.GetValues(t).GetValue(_variant % Enum.GetValues(t).Length)!,
        { IsArray: true } t => Many(t.GetElementType()!),
        { IsGenericType: true, GenericTypeArguments: [var item] } => Many(item),
        { IsGenericType: true, GenericTypeArguments: [var key, var value] } => Dictionary(key, value),
        var t => Construct(t),
    };

    private SftSeries Series(string detector, int count) =>
        new(detector, [.. Enumerable.Range(0, count).Select(i => 1e9 + 1800.25 * i)], [.. Enumerable.Range(0, count * 8).Select(_ => ++_drawn * 1e-23f)], ++_drawn);

    private double[] Orbit() => Make<double>() is var x ? [0, x, 2, 3, 0, 0, 0, 0, 0, 0, 7200, x, 2, 3, 0, 0, 0, 0, 0, 0] : [];

    private KeyValuePair<string, object>[] Columns() =>
        [new("TwoF", Make<double>()), new("Index", Make<long>()), new("Converged", Make<bool>()), new("Warnings", Make<string>())];

    private Array Many(Type item, int least = 0)
    {
        var array = Array.CreateInstance(item, bare ? least : 2);
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(Make(item), i);
        }

        return array;
    }

    private IDictionary Dictionary(Type key, Type value)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(key, value))!;
        foreach (var name in Many(key))
        {
            dictionary[name] = Make(value);
        }

        return dictionary;
    }

    private object Construct(Type type)
    {
        var constructor = type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(c => c.IsPublic || c.IsAssembly).MaxBy(c => (c.IsPublic, c.GetParameters().Length))!;
        return Fill(constructor.Invoke([.. constructor.GetParameters().Select(p => p.Name == "spins" ? Many(typeof(double), least: 1) : Make(p.ParameterType))]));
    }

    // A prior for every row of the table that has no property of its own and belongs in the owner's list.
    private ParameterPrior[] ModelPriors(object owner) =>
    [
        .. ParameterTable.Rows
            .Where(row => !bare && row.Kind > ParameterKind.Jump && row.Kind != (_variant % 2 == 0 ? ParameterKind.OrbitTp : ParameterKind.OrbitTasc))
            .Where(row => owner is SearchRequest || row.OfGlitch == owner is GlitchPriors)
            .Select(row => new ParameterPrior(row.Kind, Make<Prior>())),
    ];

    private object Fill(object item)
    {
        foreach (var property in item.GetType().GetProperties().Where(p => p.SetMethod?.IsPublic == true))
        {
            if (property.PropertyType == typeof(IReadOnlyList<ParameterPrior>))
            {
                property.SetValue(item, ModelPriors(item));
                continue;
            }

            property.SetValue(item, bare && _nullability.Create(property).WriteState == NullabilityState.Nullable ? null : Make(property.PropertyType));
        }

        return item;
    }
}
