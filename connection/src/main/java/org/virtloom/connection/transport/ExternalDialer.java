package org.virtloom.connection.transport;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** Reaches a daemon through the standard input and output of the URI's own program. No shell is involved. */
record ExternalDialer(LibvirtUri uri) implements Dialer {
    @Override
    public Link dial() {
        String program = uri.parameter("command")
                .orElseThrow(() -> new ConnectionException(Text.of("connection.ext.noCommand")));
        List<String> command = Stream.concat(
                        Stream.of(program),
                        uri.parameters().stream()
                                .filter(parameter -> parameter.name().equalsIgnoreCase("argv"))
                                .map(LibvirtUri.Parameter::value))
                .toList();
        try {
            return new ProcessLink(
                    new ProcessBuilder(command),
                    (status, errors) ->
                            new ConnectionException(Text.of("connection.ext.ended", program, status), errors));
        } catch (IOException e) {
            throw new ConnectionException(Text.of("connection.ext.notStarted", program), e.getMessage());
        }
    }
}
