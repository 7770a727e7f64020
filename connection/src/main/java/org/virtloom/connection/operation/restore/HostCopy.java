package org.virtloom.connection.operation.restore;

import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;

/** A copy target on the operation's host. libvirt cannot rename a file, so each has its final name from the start. */
record HostCopy(Steps steps, HostFiles files, String folder, Set<String> touched) implements CopyTarget {
    @Override
    public Optional<ImageBytes> begun(String file) {
        return files.bytes(path(file));
    }

    @Override
    public void append(String file, InputStream rest, long offset, long length) {
        VolumeRef volume = files.find(path(file)).orElseGet(() -> files.createLasting(path(file)));
        keep(file);
        files.append(volume, rest, offset, length);
    }

    /** Does nothing, since the file already has its final name. */
    @Override
    public void finish(String file) {}

    @Override
    public void discard(String file) {
        files.delete(path(file));
    }

    @Override
    public void writeManifest(String file, byte[] content) {
        files.write(path(file), content);
        keep(file);
    }

    @Override
    public void close() {
        files.close();
    }

    private void keep(String file) {
        touched.add(file);
        steps.keep(Text.of("restore.copy.kept", folder, String.join(", ", touched)));
    }

    private String path(String file) {
        return HostPaths.normal(folder + "/" + file);
    }
}
