package org.virtloom.connection.console;

import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainScreenshot;
import org.virtloom.connection.console.display.Pictures;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;

/** Takes pictures of a screen through libvirt, which works with any kind of display and on every transport. */
public record Screenshots(Driver driver) {
    private static final int LONGEST_FILE = 64 << 20;

    public CompletableFuture<Picture> take(Domain domain) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        return driver.openStream(new DomainScreenshot(Refs.to(domain)), data -> {
                    if (file.size() + data.length > LONGEST_FILE) {
                        throw new ExplainedException(Text.of("console.badScreenshot"), "");
                    }
                    file.writeBytes(data);
                })
                .thenCompose(DataStream::ended)
                .thenApplyAsync(done -> Pictures.read(file.toByteArray()), task -> Worker.spawn("screenshot", task));
    }
}
