package dev.cdt.engine.estimand;

import java.io.Serializable;

/** A summary of some rows that can take in another's. */
public interface Mergeable<S> extends Serializable {
    void merge(S other);
}
