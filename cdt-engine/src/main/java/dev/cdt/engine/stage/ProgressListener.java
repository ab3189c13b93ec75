package dev.cdt.engine.stage;

/** Hears how an analysis is going. It is called often and from several threads, so it must be quick and thread-safe. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Reports on the current stage.
     *
     * @param stage words for a person, which may change between releases
     * @param done the share of that stage that is done, from 0 to 1
     */
    void progress(String stage, double done);

    /** Something to tell the user at once, such as that a teacher will take an hour. */
    default void notice(String message) {}
}
