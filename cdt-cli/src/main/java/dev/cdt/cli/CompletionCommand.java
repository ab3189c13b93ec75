package dev.cdt.cli;

import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
        name = "completion",
        description = "Print a completion script for bash or zsh.",
        footer = "%nTo use it, add this to your shell's start-up file: source <(cdt completion)",
        separator = " ")
final class CompletionCommand implements Runnable {
    private final Console console;

    @Mixin
    PluginOptions plugins = new PluginOptions();

    CompletionCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Plugins available = plugins.load(console::warn);
        CommandLine line = Main.commandLine(console);
        CommandSpec fit =
                Objects.requireNonNull(line.getSubcommands().get("fit")).getCommandSpec();
        offer(
                fit,
                "--teacher",
                Stream.concat(available.ids(Teacher.class).stream(), Stream.of("auto", "stack"))
                        .toList());
        offer(fit, "--student", available.ids(Student.class));
        offer(fit, "--estimator", available.ids(Estimator.class));
        offer(fit, "--recipe", List.of("validated", "whole", "paper"));
        offer(fit, "--best", List.of("high", "low"));
        console.out().print(AutoComplete.bash("cdt", line));
    }

    /** Adds the values here, not in the flag's annotation, so that other commands do not pay for finding them. */
    private static void offer(CommandSpec command, String flag, List<String> values) {
        OptionSpec option = command.findOption(flag);
        command.remove(option);
        command.addOption(option.toBuilder().completionCandidates(values).build());
    }
}
