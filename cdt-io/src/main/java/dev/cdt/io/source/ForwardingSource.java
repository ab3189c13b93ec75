package dev.cdt.io.source;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Another source's rows, for a subclass that changes some part of them. */
public abstract class ForwardingSource implements RowSource {
    private final RowSource source;
    private final List<String> names;

    protected ForwardingSource(RowSource source) {
        this.source = source;
        this.names = source.names();
    }

    @Override
    public String spelling(String name) {
        return source.spelling(name);
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Optional<String> whySetAside(int column) {
        return source.whySetAside(column);
    }

    @Override
    public Optional<List<String>> categories(int column) {
        return source.categories(column);
    }

    @Override
    public boolean next() throws IOException {
        return source.next();
    }

    @Override
    public Cell cell(int column) throws IOException {
        return source.cell(column);
    }

    @Override
    public long position() {
        return source.position();
    }

    @Override
    public String unit() {
        return source.unit();
    }

    @Override
    public DecimalMark decimalMark() {
        return source.decimalMark();
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
