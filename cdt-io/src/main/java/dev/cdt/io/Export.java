package dev.cdt.io;

import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Cautions;
import dev.cdt.io.rules.Dot;
import dev.cdt.io.rules.Sql;
import dev.cdt.io.rules.SqlDialect;
import dev.cdt.io.rules.Written;
import java.util.List;

/** States a result's rules in other languages. Names and categories stay text, whatever they hold. */
public final class Export {
    private Export() {}

    /**
     * An SQL expression that gives each row the subgroup that {@link Labeller} gives it: the id, or for overlapping
     * rules the ids joined by ";", or NULL for none. Numbers and dates must be in columns of their types, with NULL
     * where they are missing. Categories match whatever their case and padding. It suits PostgreSQL and DuckDB; prefer
     * {@link #sql(Result, String)}, which knows more of each database.
     */
    public static String sql(Result result) {
        return sql(result, SqlDialect.GENERIC);
    }

    /**
     * That expression for one database, in which NaN is missing too.
     *
     * @param dialect postgres, sqlite, duckdb, spark, mysql, bigquery, snowflake or sqlserver. The last three follow
     *     their documentation, and have not been run.
     * @throws dev.cdt.api.InputException for any other
     */
    public static String sql(Result result, String dialect) {
        return sql(result, SqlDialect.named(dialect));
    }

    /**
     * An expression like that of {@link #sql(Result)}, which gives each row its action under the result's policy, as text.
     *
     * @throws dev.cdt.api.InputException if the result has no policy
     */
    public static String actionSql(Result result) {
        return Cautions.asComments(result) + in(result, SqlDialect.GENERIC).action();
    }

    /** That expression for one database, as {@link #sql(Result, String)} names them. */
    public static String actionSql(Result result, String dialect) {
        return Cautions.asComments(result)
                + in(result, SqlDialect.named(dialect)).action();
    }

    private static String sql(Result result, SqlDialect dialect) {
        return Cautions.asComments(result) + in(result, dialect).subgroup();
    }

    private static Sql in(Result result, SqlDialect dialect) {
        return new Sql(result, dialect, name -> dialect.name(Written.header(result, name)));
    }

    /** The tree for Graphviz, with conditions on its edges, and the subgroups' counts and effects in its nodes. */
    public static String dot(Result result) {
        return Cautions.asComments(result) + Dot.graph(result);
    }

    /** Sentences on the checks that the analysis waived, and on its caveats. Each export starts with them, as comments. */
    public static List<String> cautions(Result result) {
        return Cautions.of(result);
    }
}
