package org.virtloom.connection.rpc;

import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.RemoteError;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Frame;
import org.virtloom.connection.wire.WireException;
import org.virtloom.connection.wire.XdrReader;
import org.virtloom.model.text.Text;

/** A call that awaits its reply. */
record PendingCall<R>(Call<R> call, CompletableFuture<R> result) {

    /** A reply that cannot be read fails this call alone, since the frames around it are intact. */
    void complete(Frame reply) {
        if (reply.header().status() == Frame.STATUS_ERROR) {
            result.completeExceptionally(errorIn(reply));
            return;
        }
        try {
            result.complete(call.readReply(new XdrReader(reply.payload())));
        } catch (WireException e) {
            result.completeExceptionally(call.writes() ? unreadable(e).withUnknownOutcome() : unreadable(e));
        }
    }

    static RuntimeException errorIn(Frame frame) {
        try {
            RemoteError error = RemoteError.read(new XdrReader(frame.payload()));
            return new LibvirtException(
                    error.code(), error.origin(), requireNonNullElse(error.message(), "unknown error"));
        } catch (WireException e) {
            return unreadable(e);
        }
    }

    private static ConnectionException unreadable(WireException cause) {
        return new ConnectionException(Text.of("connection.badReply"), cause.getMessage());
    }
}
