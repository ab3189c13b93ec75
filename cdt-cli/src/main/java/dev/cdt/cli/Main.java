package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.plugin.PluginException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The cdt command. Exits with 0 on success, 2 for bad usage or input, and 1 for anything else. */
@Command(
        name = "cdt",
        description =
                "For whom does this treatment work? Finds subgroups by causal distillation, and gives each an honest effect.",
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nRun cdt COMMAND --help for a command's options.",
        versionProvider = Main.Version.class)
public final class Main {
    static final int BAD_INPUT = 2;
    static final int FAILURE = 1;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Print version information and exit.")
    boolean version;

    /** Read by {@link #run}, which must know of it even when parsing fails. */
    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show a stack trace on failure.")
    boolean debug;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(standardConsole(), args));
    }

    public static Console standardConsole() {
        PrintWriter out = new PrintWriter(new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8)));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        return new Console(System.in, out, err, Boolean.getBoolean("cdt.terminal"));
    }

    static int run(Console console, String... args) {
        return run(() -> commandLine(console, args), console, args);
    }

    /** Runs any of the command's front ends, such as Spark's, with the same messages and exit codes. */
    public static int run(Supplier<CommandLine> line, Console console, String... args) {
        boolean debug = List.of(args).contains("--debug");
        try {
            int status = line.get()
                    .setExecutionExceptionHandler((thrown, command, parsed) -> explain(thrown, console, debug))
                    .execute(args);
            // This also flushes what the command printed.
            if (console.out().checkError() && status == 0) {
                console.error("Standard output is incomplete: its reader stopped early, or the disk is full.");
                return FAILURE;
            }
            return status;
        } catch (RuntimeException | Error thrown) {
            return explain(thrown, console, debug);
        }
    }

    /** Reflecting on a subcommand's options takes time, so when one is named the others are not set up. */
    static CommandLine commandLine(Console console, String... args) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("fit", () -> new FitCommand(console));
        commands.put("estimate", () -> EstimateCommand.create(console));
        commands.put("apply", () -> new ApplyCommand(console));
        commands.put("export", () -> new ExportCommand(console));
        commands.put("report", () -> new ReportCommand(console));
        commands.put("sim", () -> SimCommand.create(console));
        commands.put("plugins", () -> new PluginsCommand(console));
        commands.put("completion", () -> new CompletionCommand(console));
        return commandLine(commands, console, args);
    }

    public static CommandLine commandLine(Map<String, Supplier<Object>> commands, Console console, String... args) {
        if (args.length > 0 && commands.containsKey(args[0])) {
            commands.keySet().retainAll(Set.of(args[0]));
        }
        CommandLine line = new CommandLine(new Main());
        commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
        return line.setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .setUsageHelpWidth(110)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setParameterExceptionHandler((problem, unused) -> misuse(problem, console));
    }

    private static int misuse(CommandLine.ParameterException problem, Console console) {
        console.error(String.valueOf(problem.getMessage()));
        CommandLine.UnmatchedArgumentException.printSuggestions(problem, console.err());
        console.err()
                .println("Run " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help for its usage.");
        return BAD_INPUT;
    }

    private static int explain(Throwable thrown, Console console, boolean debug) {
        if (thrown instanceof InputException
                || thrown instanceof PluginException
                || thrown instanceof CancellationException) {
            console.error(String.valueOf(thrown.getMessage()));
        } else if (thrown instanceof OutOfMemoryError) {
            console.error(
                    "The data need more than the " + (Runtime.getRuntime().maxMemory() >> 20) + " MB that Java may use."
                            + " Allow more with CDT_OPTS=-Xmx16g, name fewer --covariates, or use fewer --threads.");
        } else {
            console.error("Unexpected failure: " + thrown
                    + (debug ? "" : ". Run again with --debug, and report what it prints."));
        }
        if (debug) {
            thrown.printStackTrace(console.err());
        }
        return thrown instanceof InputException ? BAD_INPUT : FAILURE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "cdt "
                        + Optional.ofNullable(Main.class.getModule().getDescriptor())
                                .flatMap(descriptor -> descriptor.rawVersion())
                                .orElseGet(() -> Main.class.getPackage().getImplementationVersion())
            };
        }
    }
}
