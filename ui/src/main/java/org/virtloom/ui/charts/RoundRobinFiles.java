package org.virtloom.ui.charts;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rrd4j.ConsolFun;
import org.rrd4j.DsType;
import org.rrd4j.core.Archive;
import org.rrd4j.core.ByteBufferBackend;
import org.rrd4j.core.RrdBackend;
import org.rrd4j.core.RrdBackendAnnotation;
import org.rrd4j.core.RrdBackendFactory;
import org.rrd4j.core.RrdDb;
import org.rrd4j.core.RrdDef;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Timeline;

/**
 * Reads and writes one machine's round-robin database at a time. Nothing else uses rrd4j, so it is loaded with this
 * class.
 */
final class RoundRobinFiles {
    private static final long STEP_SECONDS = 60;
    // A step has a mean if even one of its minutes was measured.
    private static final double MOST_UNKNOWN = 0.999;
    private static final String NAME = "charts";
    private static final URI ADDRESS = URI.create("virtloom:" + NAME);

    private final CheckedFile checked = new CheckedFile();
    private final Backends backends = new Backends();
    private ByteBuffer content = ByteBuffer.allocate(0);

    /** Adds the minutes that are later than the file's last, and gives the end of what it then holds. */
    long append(Path file, Timeline minutes) throws IOException {
        boolean exists = Files.exists(file);
        long last;
        try (RrdDb database = exists ? open(file) : create(minutes.rows().get(0).epochMillis() / 1000 - STEP_SECONDS)) {
            last = database.getLastUpdateTime();
            for (Sample row : minutes.rows()) {
                long end = row.epochMillis() / 1000;
                if (end - STEP_SECONDS > last) {
                    // A sample without values keeps the next one from being spread over the gap.
                    database.createSample(end - STEP_SECONDS).update();
                }
                if (end > last) {
                    database.createSample(end)
                            .setValues(Timeline.METRICS.stream()
                                    .mapToDouble(row::total)
                                    .toArray())
                            .update();
                    last = end;
                }
            }
        }
        if (exists) {
            checked.save(file);
        } else {
            checked.create(file);
        }
        return last * 1000;
    }

    /** All rows of a resolution, followed by finer rows, since a step gets its row only when it has ended. */
    Timeline read(Path file, Resolution resolution) throws IOException {
        List<Sample> rows = new ArrayList<>();
        try (RrdDb database = open(file)) {
            long after = Long.MIN_VALUE;
            for (int index = List.of(Resolution.values()).indexOf(resolution); index >= 0; index--) {
                Archive archive = database.getArchive(index);
                List<double[]> columns = new ArrayList<>();
                for (int metric = 0; metric < Timeline.METRICS.size(); metric++) {
                    columns.add(archive.getRobin(metric).getValues());
                }
                for (int row = 0; row < archive.getRows(); row++) {
                    long end = archive.getStartTime() + row * archive.getArcStep();
                    int place = row;
                    if (end > after) {
                        rows.add(Timeline.row(end * 1000, metric -> columns.get(metric)[place]));
                    }
                }
                after = archive.getEndTime();
            }
        }
        return new Timeline(rows);
    }

    private RrdDb open(Path file) throws IOException {
        content = checked.read(file);
        return RrdDb.getBuilder().setBackendFactory(backends).setPath(ADDRESS).build();
    }

    private RrdDb create(long startSeconds) throws IOException {
        RrdDef definition = new RrdDef(ADDRESS, startSeconds, STEP_SECONDS, 2);
        for (int metric = 0; metric < Timeline.METRICS.size(); metric++) {
            definition.addDatasource("metric" + metric, DsType.GAUGE, STEP_SECONDS, Double.NaN, Double.NaN);
        }
        for (Resolution resolution : Resolution.values()) {
            definition.addArchive(ConsolFun.AVERAGE, MOST_UNKNOWN, resolution.minutes(), resolution.rows());
        }
        content = checked.begin((int) definition.getEstimatedSize());
        return RrdDb.getBuilder()
                .setBackendFactory(backends)
                .setRrdDef(definition)
                .build();
    }

    /** Has rrd4j work on the content in memory. */
    @RrdBackendAnnotation(name = "VIRTLOOM", shouldValidateHeader = false)
    private final class Backends extends RrdBackendFactory {
        @Override
        protected RrdBackend open(String path, boolean readOnly) {
            return new Backend(content);
        }

        @Override
        public boolean canStore(URI uri) {
            return true;
        }

        @Override
        public URI getUri(String path) {
            return ADDRESS;
        }

        @Override
        public URI getCanonicalUri(URI uri) {
            return ADDRESS;
        }

        @Override
        public String getPath(URI uri) {
            return NAME;
        }

        @Override
        protected boolean exists(String path) {
            return true;
        }
    }

    private static final class Backend extends ByteBufferBackend {
        private final int length;

        Backend(ByteBuffer content) {
            super(NAME);
            length = content.capacity();
            setByteBuffer(content);
        }

        @Override
        public long getLength() {
            return length;
        }

        @Override
        protected void setLength(long wanted) throws IOException {
            if (wanted != length) {
                throw new IOException("The database needs " + wanted + " bytes, not " + length);
            }
        }
    }
}
