using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>The place of everything on the page. Text keeps its size; the panels take the room that is left.</summary>
internal sealed class PageLayout
{
    public const float TickLength = 3, LineHeight = 11, KeyWidth = 19;

    /// <summary>How far text may reach beyond each side of its frame.</summary>
    public const float Overhang = 2;

    private const float Border = 4, Gap = 7, TitleHeight = 15, BarWidth = 8, SmallestPanel = 30;

    private readonly Figure _figure;
    private readonly float[] _left, _top, _bottom;
    private readonly SKSize _cell;
    private readonly float _head;
    private readonly bool _stacksTitles;

    /// <summary>Lays a figure out at its natural size, or at a width or height in points.</summary>
    public PageLayout(Figure figure, float? width = null, float? height = null)
    {
        _figure = figure;
        var (rows, columns) = (figure.Rows, figure.Columns);
        (_left, _top, _bottom) = (new float[columns], new float[rows], new float[rows]);
        _cell = new(figure.PanelSize.Width, figure.PanelSize.Height);
        var barInside = !figure.Holds(0, columns - 1);

        // The margins depend on the tick labels and those on the size of the panels; four rounds settle both.
        for (var round = 0; round < 4; round++)
        {
            MeasureMargins();
            var bar = figure.Colours is { } colours ? BarWidth + Depth(colours, _cell.Height * (barInside ? rows - 1 : rows), horizontal: false) : 0;
            var across = 2 * Border + _left.Sum() + (bar > 0 && !barInside ? Gap + bar : Gap);
            _cell.Width = width is { } w ? (w - across) / columns : _cell.Width;
            Width = across + columns * _cell.Width;

            Titles = Lettering.Wrap(figure.Title, Lettering.LabelSize, Width - 2 * Border);
            Notes = [.. figure.Notes.SelectMany(note => Lettering.Wrap(note, Lettering.SmallSize, Width - 2 * Border))];
            _head = FlowLegend(Border + Titles.Count * (LineHeight + 2)) + 3;
            var down = _head + _top.Sum() + _bottom.Sum() + Notes.Count * LineHeight + Border;
            _cell.Height = height is { } h ? (h - down) / rows : _cell.Width * figure.PanelSize.Height / figure.PanelSize.Width;
            Height = down + rows * _cell.Height;
            IsTooSmall = Math.Min(_cell.Width, _cell.Height) < SmallestPanel;
            if (IsTooSmall)
            {
                return;
            }

            _stacksTitles |= round < 2 && !TitlesFit();
            var last = Frame(barInside ? rows - 2 : rows - 1, columns - 1);
            var barLeft = barInside ? Width - Border - bar : last.Right + Gap;
            ColourBar = new(barLeft, Frame(0, 0).Top, barLeft + BarWidth, last.Bottom - (barInside ? TitleHeight : 0));
        }
    }

    public float Width { get; }

    public float Height { get; }

    /// <summary>True where the panels have no room at all; nothing else is laid out then.</summary>
    public bool IsTooSmall { get; }

    /// <summary>True where a title, a label or the numbers of an axis have less room than they need.</summary>
    public bool IsCramped =>
        !TitlesFit() || _figure.Panels.Any(panel => !HasRoom(panel.X) || (panel.Y.Labelled && !Fits(panel.Y, _cell.Height)));

    public SKRect ColourBar { get; }

    public List<string> Titles { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Each entry of the legend with the left end of its baseline.</summary>
    public List<(Layer Layer, SKPoint At)> Legend { get; } = [];

    /// <summary>The room that ticks, numbers and label take beside a frame.</summary>
    public static float Depth(Axis axis, float length, bool horizontal)
    {
        var numbers = horizontal ? LineHeight + 1
            : Ticks.For(axis, length, horizontal).Select(t => Lettering.Width(t.Label ?? "", Lettering.TickSize) + 4).DefaultIfEmpty(0).Max();
        return axis.Labelled ? TickLength + numbers + LabelLines(axis, length).Length * LineHeight + 2 : 0;
    }

    /// <summary>True where an axis label takes one line, or one and a second for its unit.</summary>
    public static bool Fits(Axis axis, float length) => Lettering.Width(axis.Quantity, Lettering.LabelSize) <= length + Overhang;

    /// <summary>An axis label, with its unit on a second line where one would be too long.</summary>
    public static string[] LabelLines(Axis axis, float length) =>
        axis.Label.Length == 0 ? []
        : Lettering.Width(axis.Label, Lettering.LabelSize) <= length ? [axis.Label]
        : axis.Unit.Length > 0 && Fits(axis, length) ? [axis.Quantity, $"({axis.Unit})"]
        : [.. Lettering.Wrap(axis.Label, Lettering.LabelSize, length)];

    /// <summary>
    /// Where the number of a tick on a horizontal axis begins. At the very end it moves inwards, away from the next panel's.
    /// </summary>
    public static float NumberLeft(Axis axis, Tick tick, float length)
    {
        var width = Lettering.Width(tick.Label!, Lettering.TickSize);
        var along = (float)((tick.Position - axis.Min) / axis.Span * length);
        return Math.Clamp(along - width / 2, -Overhang, Math.Max(-Overhang, length + Overhang - width));
    }

    /// <summary>The ticks of a horizontal axis whose numbers are drawn: those that stay clear of the one before.</summary>
    public static List<Tick> ClearNumbers(Axis axis, float length)
    {
        List<Tick> clear = [];
        var taken = float.NegativeInfinity;
        foreach (var tick in Ticks.For(axis, length, horizontal: true).Where(tick => tick.Label is not null))
        {
            if (NumberLeft(axis, tick, length) is var left && left >= taken)
            {
                clear.Add(tick);
                taken = left + Lettering.Width(tick.Label!, Lettering.TickSize) + 3;
            }
        }

        return clear;
    }

    public PanelTitle TitleOf(Panel panel) => PanelTitle.Of(panel, _stacksTitles);

    public SKRect Frame(int row, int column) => SKRect.Create(
        new SKPoint(Border + _left[..(column + 1)].Sum() + column * _cell.Width, _head + _top[..(row + 1)].Sum() + _bottom[..row].Sum() + row * _cell.Height),
        _cell);

    /// <summary>How far left of its frames the labels of a column begin, so that they line up.</summary>
    public float LabelDepth(int column) => _left[column] - (column > 0 ? Gap : 0);

    public static SKPoint TitleAt(int line) => new(Border, Border + Lettering.LabelSize + line * (LineHeight + 2));

    public SKPoint NoteAt(int line) => new(Border, Height - Border - 2 - (Notes.Count - 1 - line) * LineHeight);

    private bool HasRoom(Axis horizontal) => !horizontal.Labelled || (
        Fits(horizontal, _cell.Width)
        && Lettering.Width($"({horizontal.Unit})", Lettering.LabelSize) <= _cell.Width + 2 * Overhang
        && ClearNumbers(horizontal, _cell.Width).Count == Ticks.For(horizontal, _cell.Width, horizontal: true).Count(tick => tick.Label is not null));

    // On the diagonal of a corner plot a title may run on to the right, as far as the page.
    private bool TitlesFit() => _figure.Panels.Where(panel => panel.Title.Length > 0).All(panel =>
    {
        var frame = Frame(panel.Row, panel.Column);
        var isFree = !_figure.Holds(panel.Row, panel.Column + 1) && !_figure.Holds(panel.Row - 1, panel.Column + 1);
        return frame.Left - Overhang + TitleOf(panel).Width <= (isFree ? Width - 1 : frame.Right + Overhang);
    });

    // Titles and labels may reach into a cell that holds no panel.
    private void MeasureMargins()
    {
        Array.Fill(_left, Gap);
        Array.Clear(_top);
        Array.Fill(_bottom, Gap);
        foreach (var panel in _figure.Panels)
        {
            var (row, column) = (panel.Row, panel.Column);
            _left[column] = Math.Max(_left[column], Depth(panel.Y, _cell.Height, horizontal: false) + (column > 0 ? Gap : 0));
            if (row == _figure.Rows - 1 || _figure.Holds(row + 1, column))
            {
                _bottom[row] = Math.Max(_bottom[row], Depth(panel.X, _cell.Width, horizontal: true));
            }

            if (panel.Title.Length > 0 && (row == 0 || _figure.Holds(row - 1, column)))
            {
                _top[row] = TitleOf(panel).Height + (panel.TitleErrors is null ? 0 : row == 0 ? 2 : Gap);
            }
        }
    }

    private float FlowLegend(float top)
    {
        Legend.Clear();
        var start = Border + _left[0];
        var x = Width;
        foreach (var layer in _figure.Legend)
        {
            var width = KeyWidth + Lettering.Width(layer.Label!, Lettering.TickSize);
            if (x + width > Width - Border)
            {
                (x, top) = (Math.Max(Border, Math.Min(start, Width - Border - width)), top + LineHeight);
            }

            Legend.Add((layer, new(x, top - 3)));
            x += width + 10;
        }

        return top;
    }
}
