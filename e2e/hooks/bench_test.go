package hooks_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/alps-project/alps/e2e/internal/harness"
	"github.com/alps-project/alps/internal/testtools"
)

const (
	turns = 96
	// turnLength is in seconds. Short turns see the same load on the machine.
	turnLength = 0.004
)

// warmUp is the number of calls after which a language has done its compiling.
var warmUp = map[string]int{"python": 30, "node": 1000, "go": 100}

var moreImports = map[string]int{"python": 2, "node": 2, "go": 12}

// BenchmarkHooks gives the time with hooks over the time without, for an import and for a call.
// The servers answer at once, so nothing hides a hook's cost. Each iteration is a fresh process with
// hooks and two without, which take turns. The ratio of those two, which should be 1, shows the noise.
func BenchmarkHooks(b *testing.B) {
	env := startInstantServers(b)
	for _, language := range []string{"python", "node", "go"} {
		for _, name := range []string{"s3", "gcs", "pubsub", "blob"} {
			b.Run(language+"/"+name, func(b *testing.B) {
				plain, hooked := benchmarkCommands(b, language, name)
				var all [3]timings
				for round := 0; b.Loop(); round++ {
					timeRound(b, &all, [3]harness.Command{with(plain, env...), with(hooked, env...), with(plain, env...)}, round, language)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(median(all[0].imports)*1e3, "import-ms")
				b.ReportMetric(ratio(all[0].imports, all[1].imports), "import-ratio")
				b.ReportMetric(median(all[0].calls)*1e6, "call-µs")
				b.ReportMetric(ratio(all[0].calls, all[1].calls), "call-ratio")
				b.ReportMetric(ratio(all[0].calls, all[2].calls), "control-ratio")
				b.ReportMetric(ratio(all[0].cpu, all[1].cpu), "cpu-ratio")
				b.ReportMetric((median(all[1].firstCalls)-median(all[0].firstCalls))*1e3, "first-call-added-ms")
			})
		}
	}
}

func startInstantServers(b *testing.B) []string {
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodDelete {
			w.WriteHeader(http.StatusAccepted)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, `{"name": "notes/a", "bucket": "notes"}`)
	}))
	b.Cleanup(web.Close)
	rpc := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
		if err := stream.RecvMsg(&emptypb.Empty{}); err != nil {
			return err
		}
		return stream.SendMsg(&emptypb.Empty{})
	}))
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go func() { _ = rpc.Serve(listener) }()
	b.Cleanup(rpc.Stop)
	return []string{
		"NAME=notes", "AWS_ENDPOINT_URL=" + web.URL, "STORAGE_EMULATOR_HOST=" + web.URL, "PUBSUB_EMULATOR_HOST=" + listener.Addr().String(),
		"GCE_METADATA_HOST=" + web.Listener.Addr().String(), "DISABLE_GCS_PYTHON_CLIENT_OTEL_BUCKET_METADATA=true",
		"STORAGE=DefaultEndpointsProtocol=http;AccountName=test;AccountKey=a2V5;BlobEndpoint=" + web.URL + "/test",
	}
}

func benchmarkCommands(b *testing.B, language, name string) (plain, hooked harness.Command) {
	source, out := filepath.Join("testdata", "bench", language), filepath.Join(b.TempDir(), "out")
	entry := map[string][]string{"python": {name + ".py", "call"}, "node": {name + ".js", "call"}, "go": {name + "/main.go", "main"}}[language]
	harness.Alps(b, "instrument", source, "--entry", entry[0], "--handler", entry[1], "--out", out).Output(b)
	command := func(dir string) harness.Command {
		switch language {
		case "python":
			// The SDK has its byte code and the hooks do not, as on a read-only file system.
			harness.Command{Args: []string{testtools.Python(b), "-"}, Stdin: string(must(os.ReadFile(filepath.Join(source, entry[0]))))}.Output(b)
			return harness.Command{Args: []string{testtools.Python(b), "-B", "worker.py", name}, Dir: dir}
		case "node":
			return harness.Command{Args: []string{testtools.Program(b, "node"), "worker.js", name}, Dir: harness.NodeProject(b, dir)}
		}
		return harness.Command{Args: []string{harness.BuildGo(b, filepath.Join(dir, name))}}
	}
	return command(source), command(out)
}

// fromCopy runs a copy of the program. Where a file's pages lie in memory changes its speed by a few percent,
// and two processes of one file would warm the caches for each other.
func fromCopy(b *testing.B, command harness.Command) harness.Command {
	program := filepath.Join(b.TempDir(), "program")
	must(0, os.WriteFile(program, must(os.ReadFile(command.Args[0])), 0o700))
	command.Args = []string{program}
	return command
}

// timings are in seconds.
type timings struct{ imports, firstCalls, calls, cpu []float64 }

type worker struct {
	in  io.WriteCloser
	out *bufio.Reader
	cmd *exec.Cmd
}

func startWorker(b *testing.B, command harness.Command) worker {
	cmd := exec.CommandContext(b.Context(), command.Args[0], command.Args[1:]...)
	cmd.Dir, cmd.Stderr = command.Dir, b.Output()
	cmd.Env = append(command.Env, "HOME="+b.TempDir(), "AWS_ACCESS_KEY_ID=testing", "AWS_SECRET_ACCESS_KEY=testing", "AWS_REGION=us-east-1",
		"AWS_EC2_METADATA_DISABLED=true", "NODE_NO_WARNINGS=1", "PYTHONHASHSEED=0", "NO_GCE_CHECK=true", "METADATA_SERVER_DETECTION=none")
	w := worker{must(cmd.StdinPipe()), bufio.NewReader(must(cmd.StdoutPipe())), cmd}
	must(0, cmd.Start())
	return w
}

// run makes no call for a count of zero, and only reads.
func (w worker) run(b *testing.B, count int) (seconds, cpu float64) {
	if count > 0 {
		must(fmt.Fprintln(w.in, count))
	}
	if _, err := fmt.Fscanln(w.out, &seconds, &cpu); err != nil {
		b.Fatal("the worker stopped: ", err)
	}
	return seconds, cpu
}

// orders gives each process each place equally often.
var orders = [][3]int{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}, {1, 0, 2}}

func timeRound(b *testing.B, all *[3]timings, commands [3]harness.Command, round int, language string) {
	var workers [3]worker
	var count int
	for _, i := range orders[round%len(orders)] {
		if language == "go" {
			commands[i] = fromCopy(b, commands[i])
			defer os.Remove(commands[i].Args[0])
		}
		workers[i] = startWorker(b, commands[i])
		defer func() { _, _ = workers[i].in.Close(), workers[i].cmd.Wait() }()
		imported, _ := workers[i].run(b, 0)
		_, firstCall := workers[i].run(b, 1)
		all[i].imports, all[i].firstCalls = append(all[i].imports, imported), append(all[i].firstCalls, firstCall)
		warm, _ := workers[i].run(b, warmUp[language])
		count = max(3, int(turnLength/warm))
	}
	timeImports(b, all, commands, round, language)
	var used [3]float64
	for turn := range turns {
		for _, i := range orders[turn%len(orders)] {
			seconds, cpu := workers[i].run(b, count)
			all[i].calls, used[i] = append(all[i].calls, seconds), used[i]+cpu
		}
	}
	for i := range all {
		all[i].cpu = append(all[i].cpu, used[i])
	}
}

// timeImports starts more processes that make no call, because one import varies by more than a hook adds.
func timeImports(b *testing.B, all *[3]timings, commands [3]harness.Command, round int, language string) {
	for extra := range moreImports[language] {
		for _, i := range [][]int{{0, 1}, {1, 0}}[(round+extra)%2] {
			w := startWorker(b, commands[i])
			imported, _ := w.run(b, 0)
			all[i].imports = append(all[i].imports, imported)
			_, _ = w.in.Close(), w.cmd.Wait()
		}
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// ratio is the median of the ratios of measurements that were taken side by side.
func ratio(plain, hooked []float64) float64 {
	ratios := make([]float64, len(plain))
	for i := range plain {
		ratios[i] = hooked[i] / plain[i]
	}
	return median(ratios)
}
