using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>Puts new work into a folder.</summary>
internal static class BatchDefinition
{
    /// <summary>Refuses a path at which a batch could neither be made nor found.</summary>
    public static void RequireUsable(string path)
    {
        if (File.Exists(path) || !(Batch.Exists(path) || new BatchFolder(path).IsUnused()))
        {
            throw new InputException($"'{path}' is {(File.Exists(path) ? "a file" : "a folder with other files in it")}. "
                + "Give a new or empty folder for the batch.");
        }
    }

    /// <summary>Makes the batch, or opens it where the folder already holds the same one.</summary>
    public static Batch Define(string path, BatchWork work, RunContext context)
    {
        RequireUsable(path);
        var folder = new BatchFolder(path);
        var archive = new ArchiveWriter(ArchiveKind.Batch, context);
        var head = work.Describe(archive, context).With(new() { ["kind"] = BatchKinds.Words[work.Kind] });
        head.Child("identity")["data"] = work.Data is null ? null : StoredFollowUp.Sum(work.Data);
        using (folder.LockForSubmission(context))
        {
            if (!Batch.Exists(path))
            {
                if (work.Data is { IsWhole: true } data)
                {
                    ResultFile.Write(folder.Data, overwrite: true, [data.Outline], context);
                }

                // The definition comes last: until it is there, the folder holds no batch.
                WriteDefinition(WriteEntries(folder, work, context));
            }
            else if (FindMoved(path, work, head, context) is { } unitCount)
            {
                WriteDefinition(unitCount);
            }
        }

        return Batch.Open(path, context);

        void WriteDefinition(int unitCount)
        {
            if (work.Data is { } data)
            {
                (data as CatalogBands)?.Verify(file => work.Uses(data.InHertz(file.Bins)), context);
                head.With(BatchData.Describe(data, archive, context));
            }

            archive.Append(Batch.HeadSection, head.With(new() { [Batch.CountMember] = unitCount }));
            archive.Write(folder.Definition, overwrite: true);
        }
    }

    private static int WriteEntries(BatchFolder folder, BatchWork work, RunContext context)
    {
        List<string> names = [];
        RecordFile.Write(folder.Entries, Records());
        return names.Count;

        IEnumerable<Node> Records()
        {
            foreach (var (name, entry) in work.Units(context))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                names.Add(name);
                yield return entry.With(new() { ["name"] = name });
            }

            yield return work.Index().With(new() { [Batch.NamesMember] = names });
        }
    }

    // Refuses a folder that holds another batch. Gives the number of its units if it must be told where its SFT files now are.
    private static int? FindMoved(string path, BatchWork work, Node head, RunContext context)
    {
        using var batch = Batch.Open(path, context);
        var identity = head.Child("identity");
        var parts = identity.Members.Concat(batch.Identity.Members).Select(part => part.Key).Distinct();
        string[] differing = work.Kind != batch.Kind ? ["kind"] : [.. parts.Where(part => !Equals(identity[part], batch.Identity[part]))];
        if (differing.Length > 0)
        {
            throw new InputException(
                $"'{path}' holds a different batch: it differs in its {string.Join(", and its ", differing)}. Give another folder, "
                    + "or give only -Path to finish the batch that is there.");
        }

        var hasMoved = work.Data is CatalogBands now && batch.Data?.Catalog is { } before
            && !now.Files.Select(file => (file.Path, file.Digest)).SequenceEqual(before.Files.Select(file => (file.Path, file.Digest)));
        return hasMoved ? batch.UnitCount : null;
    }
}
