using System.Text.RegularExpressions;
using PureHDF;

namespace GlitchSearch.Formats;

/// <summary>Says why an HDF5 file could not be read. PureHDF reports every fault with exceptions of any type, often nested.</summary>
internal static partial class Hdf5Fault
{
    // Deflate cannot pack tighter than 1032 to 1.
    private const int MostCompression = 1100;

    /// <summary>The error for a file of another program; <paramref name="fix"/> is what to do if it is damaged.</summary>
    public static InputException Of(string path, Exception error, string fix) => error as InputException ?? NotOfFile(path, error)
        ?? new($"'{path}' is truncated or corrupt: {Cause(error)}. {fix}", error);

    /// <summary>The error where the file may well be sound, and this machine or this reader falls short; else null.</summary>
    public static InputException? NotOfFile(string path, Exception error)
    {
        if (Chain(error).Any(cause => cause is InsufficientMemoryException))
        {
            return TooLittleMemory(path, error);
        }

        var filter = Chain(error).Select(cause => FilterMessage().Match(cause.Message)).FirstOrDefault(match => match.Success);
        if (filter is null)
        {
            return !Chain(error).Any(cause => cause is NotImplementedException || NewerLayout().IsMatch(cause.Message)) ? null : new(
                $"'{path}' is damaged, or uses a feature of HDF5 that cannot be read here, as h5repack --latest can make it. "
                + "Convert it with h5repack -f GZIP=4, or copy it again.", error);
        }

        var name = TextFile.Quote(filter.Groups["name"].Value.Split(';', ':')[0]);
        var number = filter.Groups["id"].Success ? $" (number {filter.Groups["id"].Value})" : "";
        return new($"'{path}' is packed with the HDF5 filter {name}{number}, which is not supported. "
            + "Write it with gzip compression or none, or convert it with h5repack -f GZIP=4.", error);
    }

    public static InputException TooLittleMemory(string path, Exception error) => new(
        Invariant($"There is too little memory to read '{path}': this process may use {MemoryBudget.Total / 1e9:G2} GB. ")
        + "Remove large variables, or read it where there is more memory.", error);

    public static bool IsOutOfMemory(Exception error) => Chain(error).Any(cause => cause is OutOfMemoryException);

    /// <summary>
    /// Runs work whose size has been checked against the file. Only there does a lack of memory mean just that: elsewhere it is
    /// how a damaged length shows.
    /// </summary>
    public static T Sized<T>(Func<T> work, double bytes = 0)
    {
        try
        {
            return bytes <= MemoryBudget.Total ? work() : throw new InsufficientMemoryException();
        }
        catch (Exception e) when (e is not InputException && IsOutOfMemory(e))
        {
            throw new InsufficientMemoryException(e.Message, e);
        }
    }

    /// <summary>Refuses a dataset that claims more than its file can hold, and gives the bytes of the file that it needs at least.</summary>
    public static double RequireBacked(IH5Dataset dataset, long fileLength)
    {
        var bytes = dataset.Space.Dimensions.Aggregate((double)dataset.Type.Size, (product, length) => product * length)
            / (dataset.Layout.Class == H5DataLayoutClass.Chunked ? MostCompression : 1);
        return bytes <= fileLength ? bytes : throw new InvalidDataException($"'{dataset.Name}' claims more data than the file holds");
    }

    public static string Cause(Exception error) => error.GetBaseException() switch
    {
        InvalidDataException { Source: "System.IO.Compression" } => "its compressed data fails its check",
        InvalidDataException { Message: var message } => SafeText.Line(message.TrimEnd('.')),
        EndOfStreamException => "it ends before its content does",
        _ => "its HDF5 structure cannot be read",
    };

    private static IEnumerable<Exception> Chain(Exception? error)
    {
        for (; error is not null; error = error.InnerException)
        {
            yield return error;
        }
    }

    [GeneratedRegex("Could not find filter '(?<name>[^']*)' with ID '?(?<id>[0-9]+)|The filter '(?<name>[^']*)' is not yet supported")]
    private static partial Regex FilterMessage();

    [GeneratedRegex("layout message version '5'")]
    private static partial Regex NewerLayout();
}
