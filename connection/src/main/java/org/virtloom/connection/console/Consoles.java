package org.virtloom.connection.console;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.serial.SerialLine;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;

/** Opens consoles for the machines of one connection. The UI uses this class, so that it does not need the driver. */
public final class Consoles {

    private final Displays displays;

    private Consoles(Displays displays) {
        this.displays = displays;
    }

    /** The consoles of the current connection. Fails while the host is not connected. */
    public static CompletableFuture<Consoles> of(Host host) {
        return host.driver().thenApply(driver -> new Consoles(new Displays(host.endpoint(), driver)));
    }

    /** See {@link Displays#open}. */
    public Display openDisplay(
            Domain domain, Graphics graphics, Optional<String> typedPassword, Display.Listener listener)
            throws InputException {
        return displays.open(domain, graphics, typedPassword, listener);
    }

    /** See {@link SerialLine#open}. */
    public SerialLine openSerial(
            Domain domain, SerialPort port, boolean takeOver, Optional<SerialLine> after, Consumer<byte[]> sink) {
        return SerialLine.open(displays.driver(), domain, port, takeOver, after, sink);
    }

    /** Runs remote-viewer on a display; the future completes when that ends. */
    public CompletableFuture<Done> openInViewer(Domain domain, Graphics graphics) {
        try {
            return displays.openInViewer(domain, graphics);
        } catch (InputException e) {
            return failedFuture(e);
        }
    }
}
