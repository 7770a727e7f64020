package org.virtloom.tests.lab;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.virtloom.connection.Connector;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.console.Displays;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.vnc.Encoding;
import org.virtloom.connection.console.vnc.VncDisplay;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;

/** A display without a window. */
public final class Viewer implements Display.Listener, AutoCloseable {
    public final Display display;
    public final List<String> copied = new CopyOnWriteArrayList<>();

    public volatile int monitors;
    public volatile boolean relative;
    private final Driver driver;
    private volatile Framebuffer screen = new Framebuffer(1, 1);

    /** Opens the display; {@code graphics} is what the domain's XML says of it. */
    public interface Opener {
        Display open(Displays displays, Domain domain, Graphics graphics, Display.Listener listener)
                throws InputException;
    }

    public Viewer(Endpoint endpoint, LabGuest guest, Opener opener) throws InputException {
        driver = new Connector().open(endpoint).join();
        Domain domain = new Domains(driver).read(guest.uuid()).join().orElseThrow();
        Graphics graphics = new Editing(driver)
                .read(domain, !endpoint.readOnly())
                .join()
                .liveXml()
                .flatMap(Graphics::best)
                .orElseThrow();
        display = opener.open(new Displays(endpoint, driver), domain, graphics, this);
    }

    /** As the Console tab would open it. */
    public static Viewer of(Endpoint endpoint, LabGuest guest) throws InputException {
        return new Viewer(
                endpoint,
                guest,
                (displays, domain, graphics, listener) -> displays.open(domain, graphics, Optional.empty(), listener));
    }

    public static Opener inOnly(Encoding encoding) {
        return (displays, domain, graphics, listener) -> VncDisplay.open(
                displays.dialers(domain, DisplayRoute.find(displays.endpoint().uri(), false, graphics)),
                new VncDisplay.Options(Optional.empty(), plain -> plain, List.of(encoding)),
                listener);
    }

    /** As on a distant host, over a link of this speed. {@code received} counts its bytes. */
    public static Opener overNarrowLink(long bytesPerSecond, AtomicLong received) {
        return (displays, domain, graphics, listener) -> {
            Dialer way = displays.dialers(
                            domain, DisplayRoute.find(displays.endpoint().uri(), false, graphics))
                    .get(0);
            Display display = VncDisplay.open(
                    List.of(() -> new NarrowLink(way.dial(), bytesPerSecond, received)),
                    new VncDisplay.Options(Optional.empty(), plain -> plain, Encoding.preferred(false)),
                    listener);
            display.allowFewerColours(true);
            return display;
        };
    }

    @Override
    public void painted(Framebuffer frame) {
        screen = frame;
    }

    @Override
    public void clipboardChanged(String text) {
        copied.add(text);
    }

    @Override
    public void monitorsChanged(int count) {
        monitors = count;
    }

    @Override
    public void pointerIsRelative(boolean isRelative) {
        relative = isRelative;
    }

    public Picture picture() {
        return screen.toPicture();
    }

    public void awaitPicture(Picture expected) {
        CompletableFuture.anyOf(display.opened(), display.ended()).join();
        Waits.eventually(() -> LabScreen.assertSame(screen.toPicture(), expected));
    }

    public Throwable failure() {
        return Waits.failureOf(CompletableFuture.anyOf(display.opened(), display.ended()));
    }

    @Override
    public void close() {
        display.close();
        driver.close();
    }
}
