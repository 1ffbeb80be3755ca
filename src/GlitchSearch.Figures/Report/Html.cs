using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace GlitchSearch.Figures.Report;

/// <summary>Markup. It is made only from interpolated strings, whose holes are escaped unless they are markup themselves.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>Its length in characters, which for an image is its size in bytes.</summary>
    public int Length => _markup.Length;

    public static Html Of(Builder markup) => new(markup.ToString());

    public static Html Join(IEnumerable<Html> parts, string separator = "\n") => new(string.Join(separator, parts.Where(p => p._markup.Length > 0)));

    /// <summary>The report's style sheet or script. A browser reads every line end as a line feed before it checks a hash.</summary>
    public static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return new(reader.ReadToEnd().ReplaceLineEndings("\n"));
    }

    public static Html List(IEnumerable<string> items, string style) =>
        items.Any() ? Of($"<ul class=\"{style}\">{Join(items.Select(item => Of($"<li>{item}</li>")))}</ul>") : Empty;

    /// <summary>A table whose first column names its rows. It scrolls sideways on a narrow screen.</summary>
    public static Html Table(string caption, IEnumerable<string> head, IEnumerable<IEnumerable<string>> rows) => !rows.Any() ? Empty : Of($"""
        <div class="scroll"><table><caption>{caption}</caption>
        <thead><tr>{Join(head.Select(name => Of($"<th scope=\"col\">{name}</th>")))}</tr></thead>
        <tbody>{Join(rows.Select(row => Of($"<tr><th scope=\"row\">{row.First()}</th>{Join(row.Skip(1).Select(cell => Of($"<td>{cell}</td>")))}</tr>")))}</tbody></table></div>
        """);

    public static Html Facts(IEnumerable<(string Name, string Value)> facts) =>
        Of($"<dl>{Join(facts.Select(fact => Of($"<div><dt>{fact.Name}</dt><dd>{fact.Value}</dd></div>")))}</dl>");

    /// <summary>Writes the markup, if there is any, as a line of UTF-8.</summary>
    public void WriteTo(Stream stream) => stream.Write(_markup.Length == 0 ? [] : Encoding.UTF8.GetBytes(_markup + '\n'));

    public override string ToString() => _markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(Html markup) => _text.Append(markup._markup);

        public void AppendFormatted(string text) => _text.Append(WebUtility.HtmlEncode(text.Replace('\0', '\uFFFD')));

        public void AppendFormatted(int number) => _text.Append(Invariant($"{number}"));

        public override string ToString() => _text.ToString();
    }
}
