namespace EcgEdge.Signal.Networks;

/// <summary>The judgements that are left to a trained network. Each has a generated class of its name.</summary>
internal enum Question
{
    /// <summary>The log odds that a peak is a beat.</summary>
    Beat,

    /// <summary>Corrections to the first estimate of the QRS onset.</summary>
    QrsOnset,

    /// <summary>The same for the QRS end.</summary>
    QrsEnd,

    /// <summary>The log odds that a hump is the P wave, and corrections to its onset and end.</summary>
    PWave,

    /// <summary>The log odds that a slope is the T wave's last, and a correction to its end.</summary>
    TWave,

    /// <summary>The log odds of classes S, V and F against N.</summary>
    BeatClass,

    /// <summary>The log odds of noise, fibrillation and ventricular tachycardia against a readable rhythm.</summary>
    Stretch,

    /// <summary>The log odds of atrial fibrillation.</summary>
    Atria,
}
