package org.virtloom.connection.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.wire.Frame;

@Tag("wire")
class OutboxTest {
    private final Outbox outbox = new Outbox();

    @Test
    void aClickPassesBackgroundReads() {
        IntStream.rangeClosed(1, 1000).forEach(serial -> post(Outbox.Lane.BACKGROUND, serial));
        post(Outbox.Lane.USER, 0);
        assertThat(sent()).startsWith(0, 1).hasSize(257);
    }

    private void post(Outbox.Lane lane, int serial) {
        outbox.post(lane, call(serial));
    }

    private static Frame call(int serial) {
        return new Frame(
                new Frame.Header(Frame.REMOTE_PROGRAM, 1, Frame.TYPE_CALL, serial, Frame.STATUS_OK), new byte[0]);
    }

    private List<Integer> sent() {
        return Stream.generate(outbox::poll)
                .takeWhile(Objects::nonNull)
                .map(parcel -> parcel.frame().header().serial())
                .toList();
    }
}
