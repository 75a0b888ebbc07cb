using EcgEdge.Testing;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Lessons;
using EcgEdge.Training.Teachers;

// Fits the named networks on the questions that the firmware asks today, and rewrites their source files.
Teacher[] teachers = [new BeatTeacher(), .. WaveTeacher.All, new ClassTeacher(), new StretchTeacher(), new AtriaTeacher()];
if (args is ["--held-out", string database])
{
    Console.WriteLine(string.Join('\n', ReferenceData.Records(database).Where(Split.IsHeldOut)));
    return 0;
}

if (args.Length == 0 || args.Except(teachers.Select(teacher => teacher.Question.ToString())).Any())
{
    Console.Error.WriteLine($"Name the networks to fit: {string.Join(", ", teachers.Select(teacher => teacher.Question))}. Or list records with --held-out DATABASE.");
    return 2;
}

foreach (Teacher teacher in teachers.Where(teacher => args.Contains(teacher.Question.ToString())))
{
    ILookup<bool, Example> examples = teacher.Collect().ToLookup(example => example.HeldOut);
    Example[] fitted = [.. examples[false]], heldOut = [.. examples[true]];
    var network = new Network(teacher.Layout, fitted);
    var rounded = IntegerNetwork.Of(network);
    string source = NetworkSource.Write(teacher.Question, rounded);
    File.WriteAllText(Path.Combine(Repository.Root, "firmware/EcgEdge.Signal/Networks", $"{teacher.Question}Network.cs"), source);
    Console.WriteLine(
        $"{teacher.Question}: {rounded.WeightCount} weights; loss {network.MeanLoss(fitted):F4} on {fitted.Length} fitted examples, " +
        $"{network.MeanLoss(heldOut):F4} on {heldOut.Length} held out");
}

return 0;
