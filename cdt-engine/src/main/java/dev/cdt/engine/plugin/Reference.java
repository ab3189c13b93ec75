package dev.cdt.engine.plugin;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** A class file's use of a field or method. */
record Reference(String owner, String name, String descriptor) {
    private static final int UTF8 = 1;
    private static final int FIELD = 9;
    private static final int INTERFACE_METHOD = 11;

    /** Reads the constant pool (JVM specification, 4.4). One with entries that Java 17 lacks gives nothing. */
    static List<Reference> in(byte[] classFile) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
        in.skipNBytes(8);
        int count = in.readUnsignedShort();
        int[] tags = new int[count];
        int[] first = new int[count];
        int[] second = new int[count];
        String[] texts = new String[count];
        int slot = 1;
        while (slot < count) {
            tags[slot] = in.readUnsignedByte();
            switch (tags[slot]) {
                case UTF8 -> texts[slot] = in.readUTF();
                case 7, 8, 16, 19, 20 -> first[slot] = in.readUnsignedShort();
                case 3, 4, FIELD, 10, INTERFACE_METHOD, 12, 17, 18 -> {
                    first[slot] = in.readUnsignedShort();
                    second[slot] = in.readUnsignedShort();
                }
                case 15 -> in.skipNBytes(3);
                case 5, 6 -> {
                    // A long or a double takes two slots.
                    in.skipNBytes(8);
                    slot++;
                }
                default -> {
                    return List.of();
                }
            }
            slot++;
        }
        return IntStream.range(1, count)
                .filter(i -> tags[i] >= FIELD && tags[i] <= INTERFACE_METHOD)
                .mapToObj(i -> new Reference(
                        texts[first[first[i]]].replace('/', '.'), texts[first[second[i]]], texts[second[second[i]]]))
                .toList();
    }
}
