package dev.cdt.io.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A folder's list of the files that cdt wrote there, each with its SHA-256, in the format of sha256sum. */
public final class Manifest {
    public static final String NAME = ".cdt-files";

    private static final Pattern LINE = Pattern.compile("([0-9a-f]{64})  (.+)");
    private static final String RESULT = "result.json";

    private final Place folder;
    private final Map<String, String> digests = new TreeMap<>();

    private Manifest(Place folder) {
        this.folder = folder;
    }

    /** Empty if the folder has none, or a release that keeps none has written there since. */
    public static Manifest of(Place folder) throws IOException {
        Manifest manifest = new Manifest(folder);
        if (folder.child(NAME).exists()) {
            try (InputStream in = folder.child(NAME).open()) {
                new String(in.readAllBytes(), StandardCharsets.UTF_8)
                        .lines()
                        .map(LINE::matcher)
                        .filter(Matcher::matches)
                        .forEach(line -> manifest.digests.put(line.group(2), line.group(1)));
            }
        }
        Place result = folder.child(RESULT);
        if (manifest.lists(RESULT)
                && result.exists()
                && !manifest.owns(RESULT)
                && Signatures.isReleasedResult(result)) {
            manifest.digests.clear();
        }
        return manifest;
    }

    public boolean lists(String name) {
        return digests.containsKey(name);
    }

    /** Whether this file, which exists, is as cdt wrote it. */
    public boolean owns(String name) throws IOException {
        Place file = folder.child(name);
        return lists(name) ? digest(file).equals(digests.get(name)) : Signatures.matches(name, file);
    }

    public void put(String name, MessageDigest written) {
        digests.put(name, HexFormat.of().formatHex(written.digest()));
    }

    public void remove(String name) {
        digests.remove(name);
    }

    public String text() {
        return digests.entrySet().stream()
                .map(file -> file.getValue() + "  " + file.getKey() + "\n")
                .collect(Collectors.joining());
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    private static String digest(Place file) throws IOException {
        MessageDigest digest = sha256();
        try (InputStream in = new DigestInputStream(file.open(), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
