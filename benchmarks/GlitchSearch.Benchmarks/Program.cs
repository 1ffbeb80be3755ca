using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GlitchSearch.Benchmarks;
using Perfolizer.Horology;

// The argument is the folder for BenchmarkDotNet's logs and for kernels.json.
var job = Job.Default.WithWarmupCount(3).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(60))
    .WithMinInvokeCount(1).WithUnrollFactor(1).WithEvaluateOverhead(false).WithToolchain(InProcessEmitToolchain.Instance);
var config = ManualConfig.CreateMinimumViable().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath(args[0]);
var multiplications = Kernels.Multiplications();
var results = BenchmarkRunner.Run([typeof(Kernels), typeof(Scaling)], config).SelectMany(summary => summary.Reports).ToDictionary(
    report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
    report => new
    {
        Seconds = report.ResultStatistics!.Median * 1e-9,
        Bytes = (double)report.GcStats.GetTotalAllocatedBytes(excludeAllocationQuantumSideEffects: false)! / report.GcStats.TotalOperations,
        Multiplications = multiplications.GetValueOrDefault(report.BenchmarkCase.Descriptor.WorkloadMethod.Name),
    });
File.WriteAllText(Path.Combine(args[0], "kernels.json"), JsonSerializer.Serialize(results));
