using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>What a new batch is to do.</summary>
internal abstract record BatchWork
{
    public const int MostUnits = ResultFile.MostEntries;

    /// <summary>The data that all units share, if any.</summary>
    public virtual SftData? SharedData => null;

    /// <summary>Refuses, without running anything, settings with which every unit would fail.</summary>
    public abstract void Check();

    /// <summary>
    /// Adds the batch's entries to its definition file, and gives the head entry. Its identity holds a checksum of each part that
    /// decides the results, under the word that tells a user what differs.
    /// </summary>
    public abstract Node Describe(ArchiveWriter archive, RunContext context);

    protected static string Sum(Ephemeris ephemeris) =>
        ephemeris == Ephemeris.De405 ? DataWriter.Embedded : Checksum.Of(EphemerisLayout.Write(ephemeris));
}

/// <summary>A follow-up of each request in the same data. The settings hold the seed.</summary>
internal sealed record CandidateWork(SftData Data, IReadOnlyList<SearchRequest> Requests, FollowUpSettings Settings) : BatchWork
{
    public override SftData SharedData => Data;

    public override void Check() => FollowUp.Check(Requests.Count > 0 ? Requests[0] : new(), Settings);

    public override Node Describe(ArchiveWriter archive, RunContext context)
    {
        if (Requests.Count is 0 or > MostUnits)
        {
            throw new InputException(Invariant($"There are {Requests.Count} usable candidates, and a batch holds 1 to {MostUnits}. ")
                + "Give at least one, and split a longer list.");
        }

        var sums = new List<string>();
        foreach (var request in Requests)
        {
            context.Report("Listing the candidates", (double)sums.Count / Requests.Count);
            archive.Append(Batch.RequestSection, PriorLayout.Write(request));

            // A list that has been moved or renamed is still the same list.
            var bare = request.Candidate is { } candidate ? candidate with { Source = "", Warnings = [] } : null;
            sums.Add(Checksum.Of(PriorLayout.Write(request with { Candidate = bare })));
        }

        return new()
        {
            ["kind"] = Batch.Kinds[BatchKind.Candidates],
            ["seed"] = Settings.Seed,
            ["names"] = Requests.Select(request => request.Candidate?.ToString() ?? "the simulated signal"),
            ["settings"] = SettingsLayout.Write(Settings),
            [BandIndex.Member] = Data.Heterodyne is null ? BandIndex.Write(Data, archive, context) : null,
            ["identity"] = new Node
            {
                ["data"] = DataSum(Data),
                ["candidates or priors"] = Checksum.Of(new() { ["requests"] = sums }),
                ["settings or seed"] = Checksum.Of(SettingsLayout.Write(Settings)),
            },
        };
    }

    public static string DataSum(SftData data) => Checksum.Of(new()
    {
        ["fingerprint"] = data.Fingerprint,
        ["signal"] = data.Signal is null ? null : SignalLayout.Write(data.Signal),
        ["ephemeris"] = Sum(data.Ephemeris),
    });
}

/// <summary>A study, cut into runs of consecutive injections.</summary>
internal sealed record StudyWork(StudySettings Study, int InjectionsPerUnit) : BatchWork
{
    /// <summary>The injections of one unit.</summary>
    public (int First, int Count) Range(int unit) =>
        (unit * InjectionsPerUnit, Math.Min(InjectionsPerUnit, Study.Count - unit * InjectionsPerUnit));

    public override void Check()
    {
        var (start, end) = Study.Simulation.GetSpan();
        _ = SpaceResolver.Resolve(Study.Signals, start, end, null, boxed: false);
        if (Study.Search == StudySearch.FollowUp)
        {
            FollowUp.Check(Study.Request, Study.FollowUp);
        }
    }

    public override Node Describe(ArchiveWriter archive, RunContext context)
    {
        InputException.RequireBetween(InjectionsPerUnit, 1, Limits.Injections, nameof(InjectionsPerUnit));
        InputException.RequireBetween(Study.Count, 1, Limits.Injections, nameof(Study.Count));
        var units = (Study.Count + InjectionsPerUnit - 1) / InjectionsPerUnit;
        if (units > MostUnits)
        {
            throw new InputException(Invariant(
                $"{Study.Count} injections make {units} units, and a batch holds at most {MostUnits}. Raise InjectionsPerUnit."));
        }

        var settings = StudyLayout.Write(Study, new DataWriter(archive));
        return new()
        {
            ["kind"] = Batch.Kinds[BatchKind.Study],
            ["seed"] = Study.Seed,
            ["names"] = Enumerable.Range(0, units).Select(Range)
                .Select(run => run.Count == 1
                    ? Invariant($"injection {run.First}")
                    : Invariant($"injections {run.First} to {run.First + run.Count - 1}")),
            ["injections_per_unit"] = InjectionsPerUnit,
            ["settings"] = settings,
            ["identity"] = new Node
            {
                ["settings or seed"] = Checksum.Of(settings),
                ["ephemeris"] = Sum(Study.Simulation.Ephemeris),
                ["InjectionsPerUnit"] = InjectionsPerUnit,
            },
        };
    }
}
