// Times live books in Chromium, from a disk. The main command prints the kernel's time for each lesson, as a baseline.
//   dotnet run --project lib/DiracGrid.Workbook -- --live
//   dotnet run --file tests/live-benchmark.cs -- out /usr/bin/chromium
// Several books take turns at each lesson, so that they meet the same load. Numbers choose the lessons.
//   dotnet run --file tests/live-benchmark.cs -- ../old/out out /usr/bin/chromium 1 6
#:package PuppeteerSharp
#:package WebDriverBiDi
#:property PublishAot=false

using System.Globalization;
using PuppeteerSharp;

// Runs in the page: sets the nucleus, or with null presses Run all. It touches only what a reader does, so it suits any
// release. It returns the seconds until a cell has shown a result and until all are done.
const string Time = """
    async nucleus => {
      const start = performance.now();
      const seconds = () => (performance.now() - start) / 1000;
      const hasResult = () => document.querySelector('[data-state=done] > .outputs > *');
      if (nucleus === null) document.querySelector('.live-bar .chief').click();
      else Object.assign(document.querySelector('input[name=nucleus]'), { value: nucleus }).dispatchEvent(new Event('change'));

      let first = null;
      while (document.querySelector('main').dataset.busy === 'true') {
        await new Promise(resolve => setTimeout(resolve, 20));
        if (hasResult()) first ??= seconds();
      }
      if (first === null || document.querySelector('[data-state=failed]')) throw new Error('A cell has failed, or none has run.');
      return [first, seconds()];
    }
    """;
const int LastLessonWithChange = 8;

int[] chosen = [.. args.Where(IsNumber).Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
if (args.Where(argument => !IsNumber(argument)).ToArray() is not [.. { Length: > 0 } books, string chromium])
{
    Console.Error.WriteLine("Give one or more books' folders, the path of Chromium, and any lessons' numbers.");
    return 1;
}

foreach (string book in books)
{
    string assets = Path.GetFullPath(Path.Combine(book, "assets"));
    double Megabytes(params IEnumerable<string> files) =>
        files.Sum(file => new FileInfo(Path.Combine(assets, file)).Length) / 1e6;
    var shared = Directory
        .GetFiles(assets, "*", SearchOption.AllDirectories)
        .Where(file => !Path.GetRelativePath(assets, file).Contains("notebooks"));
    Console.WriteLine(book);
    Console.WriteLine($"  First run: {Megabytes("live/archives/runtime.js", "live/archives/course.js"):F1} MB");
    Console.WriteLine($"  First edit: {Megabytes("live/archives/editor.js"):F1} MB");
    Console.WriteLine($"  All that is in assets/, but for the notebooks: {Megabytes(shared):F1} MB");
}

Console.WriteLine("Lesson                         first result   Run all   208Pb   132Sn   Book");
foreach (string lesson in Directory.GetFiles(books[0], "??-*.html").Select(file => Path.GetFileName(file)).Order())
{
    int number = int.Parse(lesson[..2], CultureInfo.InvariantCulture);
    if (chosen.Length > 0 && !chosen.Contains(number))
        continue;

    foreach (string book in books)
    {
        string times = await TimesAsync(Path.GetFullPath(Path.Combine(book, lesson)), number <= LastLessonWithChange);
        Console.WriteLine($"{Path.GetFileNameWithoutExtension(lesson), -30} {times, -38}   {book}");
    }
}

return 0;

static bool IsNumber(string argument) => int.TryParse(argument, out _);

async Task<string> TimesAsync(string file, bool withChanges)
{
    // A new browser has compiled and cached nothing.
    string[] flags = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
    await using var browser = await Puppeteer.LaunchAsync(new() { ExecutablePath = chromium, Args = flags });
    var page = await browser.NewPageAsync();
    await page.SetOfflineModeAsync(true);
    await page.GoToAsync(new Uri(file).AbsoluteUri);

    double[] whole = await page.EvaluateExpressionAsync<double[]>($"({Time})(null)");
    string times = $"{whole[0], 12:F1} {whole[1], 9:F1}";
    foreach (string nucleus in withChanges ? ["208Pb", "132Sn"] : Array.Empty<string>())
        times += $" {(await page.EvaluateFunctionAsync<double[]>(Time, nucleus))[1], 7:F1}";
    return times;
}
