using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

internal static partial class Values
{
    // No data of a detector is older, and no offset or count of days is larger.
    private const double LeastGpsTime = 1e8;

    /// <summary>One value of a parameter of the signal model, in the units that its row of Core's table allows.</summary>
    public static double Of(Parameter parameter, object? value, string name, TimeRange span) => parameter.Info.Quantity switch
    {
        ParameterQuantity.Frequency => Frequency(value, name, DerivativeOf(parameter)),
        ParameterQuantity.RightAscension => Alpha(value, name),
        ParameterQuantity.Declination => Delta(value, name),
        ParameterQuantity.Angle => Angle(value, name),
        ParameterQuantity.Epoch when parameter.Kind == ParameterKind.GlitchTime => Epoch(value, name, span),
        ParameterQuantity.Epoch => TimeOrOffset(value, name, span),
        ParameterQuantity.Duration => Duration(value, name),
        ParameterQuantity.LightSeconds => LightSeconds(value, name),
        _ => Number(value, name),
    };

    /// <summary>The error of such a parameter. That of a time is a duration.</summary>
    public static double ErrorOf(Parameter parameter, object? value, string name)
    {
        var error = parameter.Info.Quantity switch
        {
            ParameterQuantity.Epoch => Duration(value, name),
            ParameterQuantity.RightAscension or ParameterQuantity.Declination => Angle(value, name),
            _ => Of(parameter, value, name, default),
        };
        return error >= 0 ? error : throw new InputException($"{name} is {Show(value)}. Give a standard deviation of zero or more.");
    }

    /// <summary>The epoch of a glitch that a candidate states, which may lie before or after the data.</summary>
    public static double StatedEpoch(object? value, string name, TimeRange span)
    {
        var time = TimeOrOffset(value, name, span);
        var isPlausible = Math.Abs(time) > LeastGpsTime && Times.OtherScale(time, span.Start, span.End) is null;
        return isPlausible && !IsOffset(One(value, name)) ? time : Epoch(value, name, span);
    }

    /// <summary>The shape of a window, by its name or its number.</summary>
    public static TransientWindow Window(object? value, string name) =>
        Enum.TryParse<TransientWindow>(Show(One(value, name)), ignoreCase: true, out var window) && Enum.IsDefined(window)
            ? window
            : throw Unreadable(value, name, string.Join(" or ", Enum.GetNames<TransientWindow>()));

    private static int DerivativeOf(Parameter parameter) => parameter.Info.Orders == ParameterOrders.Derivatives ? parameter.Order : 0;

    // PowerShell rounds 1.44s to a whole number, so it is read as it was typed.
    private static double LightSeconds(object? value, string name)
    {
        value = One(value, name);
        var bare = Unwrap(value) is short ? null : Plain(value, name);
        return bare ?? Parse(value, name, text => NumberStyle.Typed.LightSeconds(text, ""));
    }
}
