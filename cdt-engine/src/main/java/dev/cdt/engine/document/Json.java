package dev.cdt.engine.document;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How a field of {@link Format} departs from the plain mapping. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@interface Json {
    /** Its own fields stand in its parent's object. */
    boolean inline() default false;

    /** It is left out where it would be null. */
    boolean omitted() default false;

    /** A number that cannot be null. */
    boolean required() default false;

    String[] oneOf() default {};
}
