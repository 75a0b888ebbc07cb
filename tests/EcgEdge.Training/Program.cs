using EcgEdge.Testing;
using EcgEdge.Training.Fitting;
using EcgEdge.Training.Teachers;

// Fits the named networks on the questions that the firmware asks today, and rewrites their source files.
Teacher[] teachers = [new BeatTeacher(), .. WaveTeacher.All, new ClassTeacher(), new StretchTeacher(), new AtriaTeacher()];
if (args.Length == 0 || args.Except(teachers.Select(teacher => teacher.Question.ToString())).Any())
{
    Console.Error.WriteLine($"Name the networks to fit: {string.Join(", ", teachers.Select(teacher => teacher.Question))}.");
    return 2;
}

foreach (Teacher teacher in teachers.Where(teacher => args.Contains(teacher.Question.ToString())))
{
    ILookup<bool, Example> examples = teacher.Collect().ToLookup(example => example.HeldOut);
    Example[] fitted = [.. examples[false]], heldOut = [.. examples[true]];
    var network = new Network(teacher.Layout, fitted);
    string source = NetworkSource.Write(teacher.Question, network);
    File.WriteAllText(Path.Combine(Repository.Root, "firmware/EcgEdge.Signal/Networks", $"{teacher.Question}Network.cs"), source);
    Console.WriteLine(
        $"{teacher.Question}: {source.Count(character => character == '*')} weights; loss {network.MeanLoss(fitted):F4} on {fitted.Length} fitted examples, " +
        $"{network.MeanLoss(heldOut):F4} on {heldOut.Length} held out");
}

return 0;
