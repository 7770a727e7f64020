package org.virtloom.connection.console.spice;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Link;
import org.virtloom.model.text.Text;

/**
 * The routes to one server. A server may require TLS for some channels and plain connections for others, so each
 * channel tries every route.
 */
final class ChannelLogin {
    /** A link that is logged in, and the server's capabilities on it. */
    record Entered(Link link, int capabilities) {}

    private final List<Dialer> ways;
    private final Optional<String> password;
    private volatile int lastGood;

    ChannelLogin(List<Dialer> ways, Optional<String> password) {
        this.ways = ways;
        this.password = password;
    }

    Entered enter(int session, ChannelId id, int capabilities, SpiceChannel owner) throws IOException {
        ConnectionException unreachable = new ConnectionException(Text.of("console.lost"));
        int first = lastGood;
        for (int tried = 0; tried < ways.size() && !owner.ended().isDone(); tried++) {
            int way = (first + tried) % ways.size();
            try {
                Entered entered = through(ways.get(way).dial(), session, id, capabilities, owner);
                lastGood = way;
                return entered;
            } catch (ConnectionException e) {
                if (ConnectionException.needsUser(e)) {
                    throw e;
                }
                unreachable = e;
            }
        }
        throw unreachable;
    }

    private Entered through(Link link, int session, ChannelId id, int capabilities, SpiceChannel owner)
            throws IOException {
        owner.own(link);
        try {
            return new Entered(link, new Handshake(link).run(session, id, capabilities, password));
        } catch (ConnectionException e) {
            link.hangUp();
            throw e;
        }
    }
}
