package org.virtloom.connection.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Frame;

class RemoteStreamTest {
    @Test
    @Timeout(60)
    void anAbortThatIsConfirmedAtOnceIsStillNoSuccess() throws InterruptedException {
        Outbox outbox = new Outbox();
        RemoteStream stream = new RemoteStream(outbox, 1, 1, data -> {});
        Thread aborting = new Thread(stream.opened(Done.DONE)::abort);
        // Locking the outbox pauses the abort halfway, at the point where the daemon's reply can overtake it.
        synchronized (outbox) {
            aborting.start();
            while (aborting.getState() != Thread.State.BLOCKED) {
                Thread.onSpinWait();
            }
            stream.receive(new Frame(
                    new Frame.Header(Frame.REMOTE_PROGRAM, 1, Frame.TYPE_STREAM, 1, Frame.STATUS_OK), new byte[0]));
        }
        aborting.join();
        assertThat(stream.ended()).isCancelled();
        assertThat(outbox.poll().frame().header().status()).isEqualTo(Frame.STATUS_ERROR);
    }
}
