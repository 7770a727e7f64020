package org.virtloom.connection.operation.restore;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.virtloom.model.media.ImageBytes;

/** A folder that backups are copied into. A file there is part of a backup only once a manifest names it. */
interface CopyTarget extends AutoCloseable {
    /** The part of a file that has been copied so far; empty if the copy has not begun. */
    Optional<ImageBytes> begun(String file);

    /** Adds the rest to the {@code offset} bytes that have arrived. */
    void append(String file, InputStream rest, long offset, long length) throws IOException;

    /** Marks a file as complete. */
    void finish(String file) throws IOException;

    /** Deletes a partial file whose content is wrong. */
    void discard(String file) throws IOException;

    void writeManifest(String file, byte[] content) throws IOException;

    @Override
    void close();
}
