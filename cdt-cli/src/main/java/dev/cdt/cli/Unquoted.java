package dev.cdt.cli;

import picocli.CommandLine.ITypeConverter;

/** In a list, a name with a comma comes in double quotes, which picocli leaves on. Inside them, \" and \\ are escapes. */
final class Unquoted implements ITypeConverter<String> {
    @Override
    public String convert(String item) {
        return item.length() > 2 && item.startsWith("\"") && item.endsWith("\"")
                ? item.substring(1, item.length() - 1).replaceAll("\\\\([\"\\\\])", "$1")
                : item;
    }
}
