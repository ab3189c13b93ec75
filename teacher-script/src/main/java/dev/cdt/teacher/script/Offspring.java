package dev.cdt.teacher.script;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The processes that an interpreter starts. A child whose parent has died cannot be found through it, so where the
 * system has setsid the interpreter leads a process group, and a watchdog kills that when cdt says so or is itself killed.
 */
final class Offspring {
    private static final Optional<String> SETSID = Stream.of("/usr/bin/setsid", "/bin/setsid")
            .filter(program -> Files.isExecutable(Path.of(program)))
            .findFirst();

    /** Waits for a line or for the end of its input, which means that nobody else is left to delete the folder. */
    private static final String WATCHDOG =
            "read -r line; lost=$?; kill -s KILL -- \"-$1\"; [ $lost = 0 ] || rm -rf -- \"$2\"";

    private final Process parent;
    private final @Nullable Process watchdog;
    /** Those that were seen while the parent lived, some of which may have left its group. */
    private final Set<ProcessHandle> seen = ConcurrentHashMap.newKeySet();

    /** The parent's command came from {@link #inOwnGroup}. It is killed if it cannot be watched. */
    Offspring(Process parent, Path folder) throws IOException {
        this.parent = parent;
        try {
            watchdog = SETSID.isEmpty()
                    ? null
                    : new ProcessBuilder(inOwnGroup(
                                    "/bin/sh",
                                    "-c",
                                    WATCHDOG,
                                    "cdt-watchdog",
                                    Long.toString(parent.pid()),
                                    folder.toString()))
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start();
        } catch (IOException e) {
            parent.destroyForcibly();
            throw e;
        }
    }

    static List<String> inOwnGroup(String... command) {
        return Stream.concat(SETSID.stream().flatMap(setsid -> Stream.of(setsid, "--")), Stream.of(command))
                .toList();
    }

    void census() {
        seen.removeIf(child -> !child.isAlive());
        parent.descendants().forEach(seen::add);
    }

    /** Kills them and their parent. */
    void killAll() {
        census();
        // Through its handle, which leaves open the stream of what it last printed.
        parent.toHandle().destroyForcibly();
        seen.forEach(ProcessHandle::destroyForcibly);
        if (watchdog != null) {
            try (OutputStream signal = watchdog.getOutputStream()) {
                signal.write('\n');
            } catch (IOException gone) {
                // The user has killed the watchdog.
            }
            await(watchdog);
        }
        await(parent);
    }

    private static void await(Process process) {
        process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
    }
}
