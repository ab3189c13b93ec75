package dev.cdt.engine.plugin;

/** A plugin threw, or returned something that its contract forbids. The message names the plugin. */
public final class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public PluginException(String message) {
        super(message);
    }

    public PluginException(String message, Throwable cause) {
        super(message, cause);
    }
}
