package dev.cdt.teacher.script;

import dev.cdt.api.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A running Python or R, with a private folder. A line on its standard input says that the file "request" is ready, and
 * it answers with the file "reply". So nothing that a script prints is ever parsed.
 */
final class Interpreter {
    private static final long POLL_NANOS = 2_000_000;
    private static final int POLLS_BETWEEN_CENSUSES = 100;
    /** Fits already run side by side, and a sum's last bits can depend on how many threads made it. */
    private static final List<String> THREAD_COUNTS =
            List.of("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS");

    /** The statuses with which setsid and shells say that a program is absent or may not be run. */
    private static final Set<Integer> NOT_RUN = Set.of(126, 127);

    private final Language language;
    private final Path folder;
    private final Process process;
    private final Printed printed;
    private final Offspring offspring;

    private boolean stopped;

    private Interpreter(Language language, Path folder, Process process) throws IOException {
        this.language = language;
        this.folder = folder;
        this.process = process;
        this.offspring = new Offspring(process, folder);
        this.printed = Printed.from(process.getInputStream());
    }

    static Interpreter start(Language language, String program) {
        Path folder = null;
        try (InputStream source = Interpreter.class.getResourceAsStream(language.bridge())) {
            folder = Files.createTempDirectory("cdt-script-").toAbsolutePath();
            Path bridge = folder.resolve(language.bridge());
            Files.copy(Objects.requireNonNull(source), bridge);
            ProcessBuilder builder =
                    new ProcessBuilder(Offspring.inOwnGroup(program, bridge.toString())).redirectErrorStream(true);
            Map<String, String> environment = builder.environment();
            THREAD_COUNTS.forEach(name -> environment.putIfAbsent(name, "1"));
            environment.put("PYTHONUNBUFFERED", "1");
            environment.put("PYTHONDONTWRITEBYTECODE", "1");
            environment.put("PYTHONIOENCODING", "utf-8:replace");
            // Otherwise the order of a set of names differs from one interpreter to the next.
            environment.putIfAbsent("PYTHONHASHSEED", "0");
            environment.put("CDT_EXCHANGE", folder.toString());
            // The temporary files of the interpreter and the script go when the folder does.
            environment.put("TMPDIR", folder.toString());
            return new Interpreter(language, folder, builder.start());
        } catch (IOException e) {
            if (folder == null) {
                throw new ScriptFailure("needs a temporary folder, and none could be made: " + e + ".");
            }
            delete(folder);
            throw new ScriptFailure(notStarted(language, e.getMessage() + ". "));
        }
    }

    private static String notStarted(Language language, String reason) {
        return "needs " + language.name() + ", which did not start. " + reason + language.remedy();
    }

    Reply ask(Request request, Workers workers, int seconds, boolean echo) {
        printed.setEcho(echo);
        Path answer = folder.resolve("reply");
        try {
            send(request);
            await(answer, workers, seconds);
            Reply reply = Reply.read(ByteBuffer.wrap(Files.readAllBytes(answer)));
            Files.delete(answer);
            if (!reply.error().isEmpty()) {
                throw failure("failed: " + reply.error().replace("{remedy}", language.remedy()));
            }
            return reply;
        } catch (IOException e) {
            throw failure("could not be handed its rows in " + folder + ": " + e + ". Check that the disk has room.");
        }
    }

    private synchronized void send(Request request) throws IOException {
        if (!stopped) {
            request.writeTo(folder.resolve("request"));
        }
        try {
            process.getOutputStream().write('\n');
            process.getOutputStream().flush();
        } catch (IOException gone) {
            // The wait for the reply finds out how it ended.
        }
    }

    private void await(Path answer, Workers workers, int seconds) {
        long start = System.nanoTime();
        for (long polls = 1; ; polls++) {
            workers.checkCancelled();
            boolean alive = process.isAlive();
            if (Files.exists(answer)) {
                return;
            } else if (!alive && NOT_RUN.contains(process.exitValue()) && Files.exists(folder.resolve("request"))) {
                throw failure(notStarted(language, ""));
            } else if (!alive) {
                throw failure("stopped without an answer: " + language.name() + " exited with status "
                        + process.exitValue() + ".");
            } else if (TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) >= seconds) {
                throw failure("was stopped at its time limit of " + seconds + " s for one fit. To allow more, add"
                        + " --set script.seconds=N.");
            } else if (polls % POLLS_BETWEEN_CENSUSES == 0) {
                offspring.census();
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private ScriptFailure failure(String what) {
        stop();
        String tail = printed.tail();
        return new ScriptFailure(what + (tail.isEmpty() ? "" : "\nThe last that it printed:\n" + tail));
    }

    /** Ends the interpreter and all that it started, and deletes its folder. */
    synchronized void stop() {
        if (stopped) {
            return;
        }
        stopped = true;
        offspring.killAll();
        delete(folder);
    }

    private static void delete(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException | UncheckedIOException e) {
            System.getLogger("dev.cdt").log(System.Logger.Level.WARNING, "Could not delete " + folder + ": " + e);
        }
    }
}
