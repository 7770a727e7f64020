package org.virtloom.connection.console;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.display.DisplayTls;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.console.vnc.Encoding;
import org.virtloom.connection.console.vnc.VncDisplay;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.rpc.GraphicsDescriptor;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.DisplayDialers;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;

/** Opens a running domain's display by whatever protocol and route it allows. */
public record Displays(Endpoint endpoint, Driver driver) {
    /** Whether the display is reached in its own protocol, rather than through screenshots. */
    public static boolean isLive(LibvirtUri uri, Graphics graphics) {
        return (graphics.isVnc() || graphics.isSpice()) && !Simulator.serves(uri);
    }

    /** {@code typedPassword} overrides the password in the XML. Throws if the display cannot be reached. */
    public Display open(Domain domain, Graphics graphics, Optional<String> typedPassword, Display.Listener listener)
            throws InputException {
        // Do not connect: the server would disconnect its current viewer, and then disconnect us too.
        if (graphics.openGl()) {
            throw new Unsupported(Text.of("console.spice.openGl"), "");
        }
        if (!isLive(endpoint.uri(), graphics)) {
            if (endpoint.readOnly()) {
                throw new InputException(Text.of("console.screenshotReadOnly"));
            }
            return ScreenshotDisplay.open(driver, domain, listener);
        }
        if (graphics.isSpice()) {
            return new SpiceConsoles(this, domain, graphics).open(typedPassword.or(graphics::password), listener);
        }
        List<DisplayRoute> routes = routes(graphics);
        return VncDisplay.open(
                dialers(domain, routes),
                new VncDisplay.Options(
                        typedPassword.or(graphics::password),
                        new DisplayTls(endpoint, graphics.type(), crossesNetwork(routes.get(0)))::secure,
                        Encoding.preferred(routes.get(0).isLocal())),
                listener);
    }

    /** Runs remote-viewer on the display; the future completes when that ends. */
    public CompletableFuture<Done> openInViewer(Domain domain, Graphics graphics) throws InputException {
        RemoteViewer viewer = new RemoteViewer(endpoint.environment(), domain.name(), graphics);
        // OpenGL frames are passed as file descriptors, which cannot go through a tunnel.
        if (graphics.openGl() && endpoint.uri().transport() == Transport.UNIX) {
            return viewer.attach(endpoint.uri(), domain.uuid());
        }
        List<DisplayRoute> routes = routes(graphics);
        return routes.get(0) instanceof DisplayRoute.Tcp tcp
                ? viewer.runDirect(tcp)
                : viewer.runThrough(dialers(domain, routes));
    }

    public List<Dialer> dialers(Domain domain, List<DisplayRoute> routes) {
        return routes.stream()
                .map(route -> route instanceof DisplayRoute.Descriptor descriptor
                        ? new GraphicsDescriptor(endpoint, Refs.to(domain), descriptor.index())
                        : DisplayDialers.of(endpoint, route))
                .toList();
    }

    boolean crossesNetwork(DisplayRoute route) {
        return route instanceof DisplayRoute.Tcp && endpoint.uri().transport() != Transport.UNIX;
    }

    private List<DisplayRoute> routes(Graphics graphics) throws InputException {
        return DisplayRoute.find(endpoint.uri(), endpoint.readOnly(), graphics);
    }
}
