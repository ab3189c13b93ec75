package dev.cdt.report;

import com.sun.net.httpserver.HttpServer;
import dev.cdt.testsupport.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Opens pages in headless Chromium, from a server on the loopback address that notes what is asked of it. */
final class Browser {
    private Browser() {}

    /** The first page's DOM once it has loaded, and the paths of all requests. */
    record Visit(String dom, List<String> requests) {}

    static Visit open(String first, Map<String, String> pages, Path scratch) throws IOException, InterruptedException {
        Path chromium = chromium();
        List<String> requests = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            requests.add(path);
            byte[] body = pages.getOrDefault(path, "absent").getBytes(StandardCharsets.UTF_8);
            // No charset, as for a file on disk: the page must declare its own.
            exchange.getResponseHeaders().add("Content-Type", path.endsWith(".svg") ? "image/svg+xml" : "text/html");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try {
            String address = "http://localhost:" + server.getAddress().getPort() + first;
            return new Visit(dumpDom(chromium, address, scratch), requests);
        } finally {
            server.stop(0);
        }
    }

    private static String dumpDom(Path chromium, String address, Path scratch)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                chromium.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom"));
        if ("root".equals(System.getProperty("user.name"))) {
            command.add("--no-sandbox");
        }
        command.add(address);
        Path dom = scratch.resolve("dom.html");
        Path log = scratch.resolve("log.txt");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        try {
            if (!process.waitFor(3, TimeUnit.MINUTES) || process.exitValue() != 0) {
                throw new AssertionError("Chromium failed: " + Files.readString(log));
            }
            return Files.readString(dom);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private static Path chromium() {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Prerequisites.require(found.isPresent(), "chromium is not on the PATH");
        return found.orElseThrow();
    }
}
