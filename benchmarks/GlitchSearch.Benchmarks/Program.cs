using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GlitchSearch.Benchmarks;

// Arguments: the SFT file, and the folder for BenchmarkDotNet's logs and for kernels.json.
Environment.SetEnvironmentVariable(Kernels.FileVariable, args[0]);
var config = ManualConfig.CreateMinimumViable()
    .AddJob(Job.Default.WithWarmupCount(5).WithIterationCount(12).WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200)).WithToolchain(InProcessEmitToolchain.Instance))
    .AddDiagnoser(MemoryDiagnoser.Default)
    .WithArtifactsPath(args[1]);
var results = BenchmarkRunner.Run<Kernels>(config).Reports.ToDictionary(
    report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
    report => new
    {
        Seconds = report.ResultStatistics!.Median * 1e-9,
        Bytes = (double)report.GcStats.GetTotalAllocatedBytes(excludeAllocationQuantumSideEffects: false)! / report.GcStats.TotalOperations,
    });
File.WriteAllText(Path.Combine(args[1], "kernels.json"), JsonSerializer.Serialize(results));
