import org.jspecify.annotations.NullMarked;

/** A pruned regression tree as a student. */
@NullMarked
module dev.cdt.student.cart {
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Student with
            dev.cdt.student.cart.CartStudent;
}
