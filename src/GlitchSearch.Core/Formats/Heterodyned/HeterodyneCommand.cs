using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The options in the header of a file of lalpulsar_heterodyne, which copies its command line there as it was typed. They are read
/// by the rules of getopt_long: <c>-z 0</c>, <c>-vz0</c>, <c>--heterodyne-flag=0</c> and <c>--het 0</c> are the same, and the last counts.
/// </summary>
internal sealed partial class HeterodyneCommand
{
    private const string Switches = "hABbZLvP";

    private static readonly Dictionary<string, char> Letters = new(StringComparer.Ordinal)
    {
        ["ifo"] = 'i',
        ["pulsar"] = 'p',
        ["heterodyne-flag"] = 'z',
        ["freq-factor"] = 'm',
        ["manual-epoch"] = 'M',
        ["param-file"] = 'f',
        ["param-file-update"] = 'g',
        ["ephem-earth-file"] = 'e',
        ["ephem-sun-file"] = 'S',
        ["ephem-time-file"] = 't',
        ["filter-knee"] = 'k',
        ["sample-rate"] = 's',
        ["resample-rate"] = 'r',
        ["data-file"] = 'd',
        ["data-chunk-length"] = 'D',
        ["channel"] = 'c',
        ["output-file"] = 'o',
        ["seg-file"] = 'l',
        ["response-file"] = 'R',
        ["coefficient-file"] = 'C',
        ["sensing-function"] = 'F',
        ["open-loop-gain"] = 'O',
        ["stddev-thresh"] = 'T',
        ["scale-factor"] = 'G',
        ["high-pass-freq"] = 'H',
        ["help"] = 'h',
        ["calibrate"] = 'A',
        ["binary-input"] = 'B',
        ["binary-output"] = 'b',
        ["gzip-output"] = 'Z',
        ["legacy-input"] = 'L',
        ["verbose"] = 'v',
        ["output-phase"] = 'P',
    };

    private readonly Dictionary<char, string> _values = [];
    private readonly string _path;

    /// <summary>Reads the lines above a run of rows.</summary>
    public HeterodyneCommand(string path, IReadOnlyList<TextLine> header)
    {
        _path = path;
        foreach (var (index, line) in header.Index())
        {
            // cwinpy joins the lines of a header without a space. A scheduler or a link may have given the program any name.
            var text = line.Text.Split("GPS time\t")[0];
            var isAboveNames = line.Text is ['%', '%', ..] && header.ElementAtOrDefault(index + 1).Text is "%% GPS time\tReal\tImag";
            var endsHeader = isAboveNames || text.Length < line.Text.Length;
            var isCommand = endsHeader || Program().IsMatch(text);
            Read(isCommand ? DelimitedText.Split(text, DelimitedText.Spaces) : [.. SpeltOut().Matches(text).SelectMany(Words)]);
        }
    }

    public bool IsEmpty => _values.Count == 0;

    /// <summary>What the options say of a file's samples.</summary>
    public HeterodynedPart Describe(HeterodynedPart part)
    {
        var stage = this['z'] is { } flag ? (int?)Leading(flag) : null;
        var isUpdate = stage is 2 or 4 && Path.GetFileName(this['f']) != Path.GetFileName(this['g']);
        return part with
        {
            Detector = this['i'] is { } site ? Detector(site) : null,
            Star = this['p'],
            FrequencyFactor = this['m'] is { } factor ? Factor(factor) : 2,
            IsCoarse = stage == 0,
            Update = isUpdate && this['f'] is { } old && this['g'] is { } updated ? (Path.GetFileName(old), Path.GetFileName(updated)) : null,

            // Without a table of time corrections the program cannot tell TCB from TDB. A line that names no ephemeris is not whole.
            Reading = new("lalpulsar_heterodyne")
            {
                Units = this['e'] is null ? null : "TDB",
                IgnoresUnits = this['e'] is not null && this['t'] is null,
                Epoch = this['M'] is { } epoch && Leading(epoch) is not 0 and var time && double.IsFinite(time) ? time : null,
            },
        };
    }

    private string? this[char letter] => _values.GetValueOrDefault(letter);

    private static string[] Words(Match option) => [option.Groups[1].Value, option.Groups[2].Value];

    private static char? LetterOf(string name) => Letters.TryGetValue(name, out var exact) ? exact
        : Letters.Where(pair => pair.Key.StartsWith(name, StringComparison.Ordinal)).ToArray() is [var only] ? only.Value
        : null;

    // As C's atof: the number at the start of the text, else zero.
    private static double Leading(string text) =>
        LeadingNumber().Match(text) is { Success: true } number ? double.Parse(number.Value, CultureInfo.InvariantCulture) : 0;

    // LALSuite knows a site by its name too, and by its two letters at the start of a channel's name.
    private static string Detector(string site) => site.ToUpperInvariant() switch
    {
        "LHO_4K" => "H1",
        "LHO_2K" => "H2",
        "LLO_4K" => "L1",
        "GEO_600" or "GEO" => "G1",
        "VIRGO" => "V1",
        "KAGRA" => "K1",
        [>= 'A' and <= 'Z', >= '0' and <= '9', not (>= '0' and <= '9'), ..] name => name[..2],
        _ => site,
    };

    private double Factor(string text)
    {
        var factor = text.Split('/', 2) is [var above, var below] ? Leading(above) / Leading(below) : Leading(text);
        return factor > 0 && double.IsFinite(factor) ? factor : throw new InputException(
            $"The header of '{_path}' has the frequency factor {TextFile.Quote(text)}. It should be a number above zero, such as 2 or 4/3.");
    }

    private void Read(string[] words)
    {
        for (var i = 0; i < words.Length && words[i] != "--"; i++)
        {
            if (Option(words[i]) is (var letter, var attached) && (attached ?? words.ElementAtOrDefault(++i)) is { } value)
            {
                _values[letter] = value.Trim('\'');
            }
        }
    }

    /// <summary>The option in a word that takes a value, and the value if the word holds it too.</summary>
    private static (char Letter, string? Value)? Option(string word)
    {
        if (word is ['-', '-', .. var rest])
        {
            var parts = rest.Split('=', 2);
            return LetterOf(parts[0]) is { } letter && !Switches.Contains(letter) ? (letter, parts.ElementAtOrDefault(1)) : null;
        }

        for (var i = 1; word is ['-', ..] && i < word.Length; i++)
        {
            if (Letters.ContainsValue(word[i]) && !Switches.Contains(word[i]))
            {
                return (word[i], i + 1 < word.Length ? word[(i + 1)..] : null);
            }
        }

        return null;
    }

    [GeneratedRegex(@"(?:lal\w+_heterodyne\S*|(?:^[%# ]*|/)heterodyne(?:_pulsar)?|condor_exec\S*) +-", RegexOptions.NonBacktracking)]
    private static partial Regex Program();

    // In any other line a letter may be another program's option, or a dash in a sentence.
    [GeneratedRegex(@"(--(?:ifo|pulsar|freq-factor|heterodyne-flag))[ =]+(\S+)")]
    private static partial Regex SpeltOut();

    [GeneratedRegex(@"^[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")]
    private static partial Regex LeadingNumber();
}
