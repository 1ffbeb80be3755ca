namespace GlitchSearch.Batches;

/// <summary>The two shell scripts of a DAG.</summary>
internal static class CondorScripts
{
    public const string Job = "job.sh", Finish = "finish.sh", Archive = "powershell.tar.gz";

    /// <summary>Runs in the job's own folder. Its output folder exists however it ends, since HTCondor holds a job without one.</summary>
    public static string JobText(Launcher launcher, int threads) => Invariant($$"""
        # Runs one unit in a folder that holds only what HTCondor sent.
        unit="${1:?Give the number of a unit, in six digits.}"
        mkdir -p "output-$unit" home || exit 1
        if [ -f {{Archive}} ]; then
            mkdir -p powershell && tar -xzf {{Archive}} -C powershell && chmod +x powershell/pwsh || exit 1
            set -- ./powershell/pwsh
        elif [ -x {{JobScripts.Quote(launcher.PowerShell[0])}} ] && [ -f {{JobScripts.Quote(launcher.PowerShell[^1])}} ]; then
            set -- {{string.Join(' ', launcher.PowerShell.Select(JobScripts.Quote))}}
        elif command -v pwsh >/dev/null; then
            set -- pwsh
        else
            echo 'This node has no PowerShell. Submit with -PowerShellArchive, or name a container that has it in -SubmitLine.' >&2
            exit 1
        fi
        unset SLURM_CPUS_PER_TASK SLURM_CPUS_ON_NODE XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME
        export HOME="$PWD/home" OMP_NUM_THREADS={{threads}} DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1
        export GLITCHSEARCH_UNIT="$unit" GLITCHSEARCH_BATCH="$PWD" GLITCHSEARCH_MODULE="$PWD/{{CondorDag.Module}}/GlitchSearch.psd1"
        {{JobScripts.Quiet}}
        "$@" {{JobScripts.Arguments}}
        status=$?
        for file in results/"$unit".* "logs/$unit.log" "unfinished/$unit.lock"; do
            if [ -f "$file" ]; then mv "$file" "output-$unit/"; fi
        done
        exit $status
        """);

    /// <summary>Runs on the access point after each try. Its exit status is that of the DAG's node.</summary>
    public static string FinishText(string extension) => $$"""
        # Takes in what a job sent back. The arguments are its unit, its exit status, the retries so far and the most retries.
        unit="${1:?Give the number of a unit, in six digits.}"
        output="output-$unit"
        if [ -f "$output/$unit.log" ]; then cat "$output/$unit.log" >>"../../logs/$unit.log"; fi
        if [ "$2" = 0 ] && [ -s "$output/$unit{{extension}}" ] && mv "$output/$unit{{extension}}" ../../results/; then
            rm -rf "$output" "{{CondorDag.Inputs}}/$unit" "../../unfinished/$unit.lock"
            exit 0
        fi
        rm -f "../../unfinished/$unit.lock"
        if [ -s "$output/$unit.lock" ]; then mv "$output/$unit.lock" ../../unfinished/; fi
        rm -rf "$output"
        if [ "$3" -ge "$4" ]; then : >"{{CondorDag.Failed}}/$unit"; fi
        exit 1
        """;
}
