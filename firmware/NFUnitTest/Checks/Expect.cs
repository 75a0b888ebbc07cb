using System;

namespace NFUnitTest.Checks;

/// <summary>Assertions that need no test framework, so that the same checks run under xUnit and on a device.</summary>
internal static class Expect
{
    public static void True(bool condition, string what)
    {
        if (!condition)
        {
            throw new InvalidOperationException("Not so: " + what);
        }
    }

    public static void Equal(long expected, long actual, string what) =>
        True(actual == expected, what + " is " + expected.ToString() + ". It is " + actual.ToString());

    public static void Between(long least, long most, long actual, string what) =>
        True(actual >= least && actual <= most, what + " is from " + least.ToString() + " to " + most.ToString() + ". It is " + actual.ToString());

    public static void Equal(string? expected, string? actual) => True(expected == actual, expected + " is " + actual);
}
