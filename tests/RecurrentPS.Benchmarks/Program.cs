using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using RecurrentPS.Benchmarks;

// "write <model> <subjects> <path>" makes an input file, and "convert <path>" its copies in other formats.
// "kernels <folder>" times the kernels.
if (args is ["write", var model, var subjects, var path])
{
    StudyFiles.Write(model, int.Parse(subjects, CultureInfo.InvariantCulture), path);
}
else if (args is ["convert", var csv])
{
    FormatFiles.Convert(csv);
}
else
{
    ManualConfig config = ManualConfig.CreateMinimumViable().AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)).WithArtifactsPath(args[1]);
    BenchmarkRunner.Run([typeof(PairKernel), typeof(SmoothingKernel)], config);
}
