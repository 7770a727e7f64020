package org.virtloom.connection.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.calls.DomainOpenConsole;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.calls.GetLibVersion;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.Frame;
import org.virtloom.connection.wire.XdrWriter;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;

/** The test acts as the daemon, to cover behaviour that a healthy daemon never shows. */
@Tag("wire")
class RemoteDriverTest {
    private Socket daemon;
    private RemoteDriver driver;

    @BeforeEach
    void connect() throws IOException, InputException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            Environment nowhere = new Environment(OperatingSystem.UNIX, false, Path.of(""), Path.of(""), Map.of());
            LibvirtUri uri = LibvirtUri.parse("test+tcp://127.0.0.1:" + server.getLocalPort() + "/default");
            driver = RemoteDriver.over(
                    new Endpoint(
                                    uri,
                                    false,
                                    ClientConfig.empty(Path.of(""), List.of()),
                                    nowhere,
                                    Credentials.unattended())
                            .dialer()
                            .dial(),
                    uri);
            daemon = server.accept();
        }
    }

    @AfterEach
    void disconnect() throws IOException {
        driver.close();
        daemon.close();
    }

    @Test
    void repliesFindTheirCallsInAnyOrder() throws IOException {
        CompletableFuture<String> name = driver.call(new GetHostName());
        CompletableFuture<Long> version = driver.call(new GetLibVersion());
        Frame first = receive();
        reply(receive(), Frame.STATUS_OK, out -> out.writeLong(9));
        assertThat(version.join()).isEqualTo(9);
        assertThat(name).isNotDone();
        reply(first, Frame.STATUS_ERROR, out -> {
            out.writeInt(42);
            out.writeInt(0);
            out.writeOptional("gone", out::writeString);
        });
        assertThatThrownBy(name::join)
                .cause()
                .isInstanceOfSatisfying(
                        LibvirtException.class,
                        error -> assertThat(error.code()).isEqualTo(42))
                .hasMessage("gone");
    }

    @Test
    void anUnknownEventOrAShortReplyDoesNotEndTheConnection() throws IOException {
        send(new Frame.Header(Frame.REMOTE_PROGRAM, 9999, Frame.TYPE_MESSAGE, 1, 0), new byte[8]);
        CompletableFuture<Long> broken = driver.call(new GetLibVersion());
        reply(receive(), Frame.STATUS_OK, out -> out.writeInt(1));
        assertThatThrownBy(broken::join).hasMessageContaining("cannot be read");
        CompletableFuture<Long> next = driver.call(new GetLibVersion());
        reply(receive(), Frame.STATUS_OK, out -> out.writeLong(1));
        assertThat(next.join()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"485454502f312e31", "7fffffff", "00000004", "0000001c2000808600000009"})
    void bytesThatAreNoFrameEndItAtOnce(String hex) throws IOException {
        CompletableFuture<String> call = driver.call(new GetHostName());
        daemon.getOutputStream().write(HexFormat.of().parseHex(hex));
        assertThatThrownBy(call::join).hasMessageContaining("does not speak libvirt");
        assertThatThrownBy(driver.closed()::join).hasCauseInstanceOf(ConnectionException.class);
    }

    @Test
    void aLostLinkFailsWaitingAndLaterCalls() throws IOException {
        CompletableFuture<String> call = driver.call(new GetHostName());
        daemon.close();
        assertThatThrownBy(call::join).hasMessageContaining("closed the connection");
        assertThatThrownBy(driver.call(new GetHostName())::join).hasMessageContaining("closed the connection");
    }

    @Test
    void aSubscriberHangsUpOnlyOnceItsCallsAreAnswered() throws IOException {
        driver.addEventListener(event -> {});
        CompletableFuture<Long> version = driver.call(new GetLibVersion());
        Frame call = receive();
        driver.close();
        assertThat(version).isCompletedExceptionally();
        assertThat(driver.closed()).isNotDone();
        reply(call, Frame.STATUS_OK, out -> out.writeLong(9));
        assertThat(daemon.getInputStream().read()).isEqualTo(-1);
        assertThat(driver.closed().join()).isEqualTo(Done.DONE);
    }

    @Test
    void aSubscriberDoesNotWaitForEver() throws IOException {
        driver.addEventListener(event -> {});
        CompletableFuture<Long> version = driver.call(new GetLibVersion());
        receive();
        driver.close();
        assertThat(daemon.getInputStream().read()).isEqualTo(-1);
        assertThat(version).isCompletedExceptionally();
    }

    @Test
    void pingsAreAnsweredAndSilenceEndsTheConnection() throws IOException {
        send(new Frame.Header(Frame.KEEPALIVE_PROGRAM, 1, Frame.TYPE_MESSAGE, 0, 0), new byte[0]);
        assertThat(receive().header())
                .isEqualTo(new Frame.Header(Frame.KEEPALIVE_PROGRAM, 2, Frame.TYPE_MESSAGE, 0, 0));
        driver.startKeepAlive(Duration.ofMillis(200));
        assertThat(receive().header().procedure()).isEqualTo(1);
        assertThatThrownBy(driver.closed()::join).hasMessageContaining("stopped answering");
    }

    @Test
    void anUploadIsCutIntoPacketsAndConfirmed() throws IOException {
        CompletableFuture<DataStream<Done>> opening =
                driver.openStream(new DomainOpenConsole(new DomainRef("a", new UUID(0, 0), 1), null, 0), data -> {});
        Frame call = receive();
        reply(call, Frame.STATUS_OK, out -> {});
        CompletableFuture<Done> sent = opening.join().send(new byte[300_000]);
        opening.join().finish();
        assertThat(List.of(receive().payload().length, receive().payload().length))
                .containsExactly(262_120, 37_880);
        Frame.Header finish = receive().header();
        assertThat(finish)
                .isEqualTo(new Frame.Header(
                        Frame.REMOTE_PROGRAM,
                        201,
                        Frame.TYPE_STREAM,
                        call.header().serial(),
                        Frame.STATUS_OK));
        assertThat(sent).isCompleted();
        assertThat(opening.join().ended()).isNotDone();
        send(finish, new byte[0]);
        assertThat(opening.join().ended().join()).isEqualTo(Done.DONE);
    }

    private Frame receive() throws IOException {
        return Frame.read(daemon.getInputStream());
    }

    private void reply(Frame call, int status, Consumer<XdrWriter> body) throws IOException {
        XdrWriter out = new XdrWriter();
        body.accept(out);
        send(
                new Frame.Header(
                        Frame.REMOTE_PROGRAM,
                        call.header().procedure(),
                        Frame.TYPE_REPLY,
                        call.header().serial(),
                        status),
                out.toBytes());
    }

    private void send(Frame.Header header, byte[] payload) throws IOException {
        new Frame(header, payload).write(daemon.getOutputStream());
    }
}
