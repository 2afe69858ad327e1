using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>How a login ended. There is no status if the connection broke.</summary>
internal sealed record Login(HttpStatusCode? Status, bool HasRetryAfter = false, string? Cookie = null)
{
    public bool Succeeded => Status == HttpStatusCode.OK;

    public bool WasToldToRetry => Status == HttpStatusCode.ServiceUnavailable && HasRetryAfter;
}

/// <summary>A <see cref="Server"/> in a process of its own, and the client that talks to it.</summary>
internal sealed class ServerProcess : IDisposable
{
    private readonly Process _process;

    public ServerProcess(
        Deployment deployment, Argon2Engine engine = Argon2Engine.Auto, MemoryLimit? limit = null, int? cores = null)
    {
        var program = Path.Combine(AppContext.BaseDirectory, AppDomain.CurrentDomain.FriendlyName);
        var start = new ProcessStartInfo(program + (OperatingSystem.IsWindows() ? ".exe" : ""), [Server.Command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["Provider"] = deployment.Database.Provider,
                ["Connection"] = deployment.Database.ConnectionString,
                ["Keys"] = deployment.Keys.FullName,
                ["PhcPasswordHasher__Argon2__Engine"] = $"{engine}",
                ["DOTNET_PROCESSOR_COUNT"] = $"{cores ?? Environment.ProcessorCount}",

                // As in any web project.
                ["DOTNET_gcServer"] = "1",
                ["DOTNET_TieredCompilation"] = "1",
            },
        };
        limit?.Apply(start);
        _process = Process.Start(start)!;
        Address = new(_process.StandardOutput.ReadLine() ?? throw new IOException("The server did not start."));
        Http = NewClient();
    }

    public Uri Address { get; }

    public HttpClient Http { get; }

    public string LoginPath { get; init; } = Server.IdentityLogin;

    public bool IsRunning => !_process.HasExited;

    public double ResidentMiB => ReadMiB(process => process.WorkingSet64);

    /// <summary>The kernel's own high-water mark, which no sampling can miss.</summary>
    public double PeakMiB => ReadMiB(process => process.PeakWorkingSet64);

    /// <param name="from">A loopback address to connect from, which makes it another client.</param>
    public HttpClient NewClient(IPAddress? from = null) => new(new SocketsHttpHandler
    {
        UseCookies = false,
        UseProxy = false,
        ConnectCallback = from is null ? null : (_, cancellation) => ConnectAsync(from, cancellation),
    })
    {
        BaseAddress = Address,
        Timeout = TimeSpan.FromMinutes(5),
    };

    public async Task<Login> LogInAsync(string name, string password = Deployment.Password, HttpClient? from = null)
    {
        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, LoginPath)
            {
                Content = JsonContent.Create(new { email = name, password }),
                Headers = { ConnectionClose = true },
            };
            using var response = await (from ?? Http).SendAsync(request);
            var cookie = response.Headers.TryGetValues("Set-Cookie", out var all) ? all.First().Split(';')[0] : null;
            return new(response.StatusCode, response.Headers.RetryAfter is not null, cookie);
        }
        catch (HttpRequestException)
        {
            return new(Status: null);
        }
    }

    public async Task WarmUpAsync()
    {
        for (var i = 0; i < 5; i++)
        {
            if (!(await LogInAsync(Deployment.WarmUpUser)).Succeeded)
            {
                throw new InvalidOperationException("The server refuses the right password.");
            }
        }
    }

    /// <summary>Waits until the runtime has finished recompiling the code that the last burst made hot.</summary>
    public async Task SettleAsync()
    {
        TimeSpan before;
        do
        {
            before = _process.TotalProcessorTime;
            await Task.Delay(TimeSpan.FromMilliseconds(500));
            _process.Refresh();
        }
        while (!_process.HasExited && _process.TotalProcessorTime - before > TimeSpan.FromMilliseconds(50));
    }

    public async Task<bool> AcceptsAsync(string? cookie)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/session") { Headers = { { "Cookie", cookie } } };
        using var response = await Http.SendAsync(request);
        return response.IsSuccessStatusCode;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Http.Dispose();
    }

    private async ValueTask<Stream> ConnectAsync(IPAddress from, CancellationToken cancellation)
    {
        var socket = new Socket(from.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Bind(new IPEndPoint(from, 0));
        await socket.ConnectAsync(IPAddress.Loopback, Address.Port, cancellation);
        return new NetworkStream(socket, ownsSocket: true);
    }

    private double ReadMiB(Func<Process, long> bytes)
    {
        _process.Refresh();
        return _process.HasExited ? double.NaN : bytes(_process) / 1048576.0;
    }
}
