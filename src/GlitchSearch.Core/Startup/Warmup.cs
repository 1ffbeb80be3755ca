using System.Reflection;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Startup;

/// <summary>
/// Compiles the inner loops of a search before they are needed. They are optimised for the processor at hand, so they cannot be
/// compiled with the module, and that takes several times as long as a short search. A host runs this on a spare core.
/// </summary>
internal sealed class Warmup : IVectorFactory<Type[]>
{
    /// <summary>Compiles them in the order in which a search meets them, and returns their number.</summary>
    public static int Run()
    {
        var count = Compile(typeof(SftIndex), typeof(SftBlockReader), typeof(SftHeader), typeof(SftJoin), typeof(Crc64), typeof(SftRows));
        count += Compile(typeof(SftLayout), typeof(EarthState), typeof(De405Ephemeris), typeof(DetectorState));
        _ = Ephemeris.De405.At(Ephemeris.De405.StartTime, 0);

        count += Compile(typeof(TemplateBounds), typeof(WhitenedData), typeof(RunningMedian));
        count += Compile(VectorWidth.Create(VectorWidth.Best, new Warmup()));
        count += Compile(typeof(Evaluator), typeof(PartSums), typeof(BlockTables), typeof(Lockstep), typeof(TemperedEnsemble));
        count += Compile(typeof(Metropolis), typeof(CoordinateMove), typeof(DifferentialMove), typeof(StretchMove), typeof(TemplateBatch));
        return count + Compile(typeof(PhaseGradient), typeof(McmcSearch), typeof(ChainDiagnostics), typeof(PosteriorSummary));
    }

    Type[] IVectorFactory<Type[]>.Create<TF, TD>() => [typeof(SkyProjection<TF, TD>), typeof(VectorKernel<TF, TD>)];

    private static int Compile(params ReadOnlySpan<Type> types)
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var count = 0;
        foreach (var type in types)
        {
            var arguments = Array.ConvertAll(type.GenericTypeArguments, argument => argument.TypeHandle);
            foreach (var member in type.GetMembers(All | BindingFlags.DeclaredOnly))
            {
                if (member is MethodBase { ContainsGenericParameters: false } method
                    && (method.MethodImplementationFlags & MethodImplAttributes.AggressiveOptimization) != 0)
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle, arguments);
                    count++;
                }
            }
        }

        return count;
    }
}
