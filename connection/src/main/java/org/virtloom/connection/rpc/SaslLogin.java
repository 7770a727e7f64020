package org.virtloom.connection.rpc;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.sasl.RealmCallback;
import javax.security.sasl.Sasl;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslException;
import org.virtloom.connection.calls.SaslInit;
import org.virtloom.connection.calls.SaslReply;
import org.virtloom.connection.calls.SaslStart;
import org.virtloom.connection.calls.SaslStep;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.login.Answer;
import org.virtloom.connection.login.AuthFile;
import org.virtloom.connection.login.Challenge;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.Transport;

/** Logs in with the best SASL mechanism that the daemon offers. It blocks its thread. */
final class SaslLogin {
    /** Makes a call, and waits for its reply. */
    interface Daemon {
        <R> R ask(Call<R> call);
    }

    private static final String KERBEROS = "GSSAPI";
    private static final String DIGEST = "DIGEST-MD5";
    private static final String ENCRYPTED = "auth-conf";
    private static final List<String> BEST_FIRST = List.of(KERBEROS, "SCRAM-SHA-256", "SCRAM-SHA-1", DIGEST, "PLAIN");
    private static final int MOST_STEPS = 10;

    private final Endpoint endpoint;
    private final Daemon daemon;
    private final CompletableFuture<?> givenUp;
    private final Credentials.Attempt attempt;

    SaslLogin(Endpoint endpoint, Daemon daemon, CompletableFuture<?> givenUp) {
        this.endpoint = endpoint;
        this.daemon = daemon;
        this.givenUp = givenUp;
        attempt = endpoint.credentials().attempt();
    }

    /** Logs in, and returns the mechanism if it must encrypt all further traffic. */
    Optional<SaslClient> run() {
        String offered = daemon.ask(new SaslInit());
        Optional<String> chosen = endpoint.uri()
                .parameter("auth")
                .filter(auth -> auth.startsWith("sasl."))
                .map(auth -> auth.substring("sasl.".length()).toUpperCase(Locale.ROOT));
        List<String> usable = BEST_FIRST.stream()
                .filter(List.of(offered.split("[, ]+", -1))::contains)
                .filter(name -> chosen.orElse(name).equals(name))
                .filter(name -> !isExposed() || name.equals(KERBEROS) || name.equals(DIGEST))
                .toList();
        ConnectionException last = ConnectionException.needingUser(Text.of("connection.sasl.none", offered), "");
        for (String name : usable) {
            SaslClient client;
            Optional<byte[]> first;
            try {
                client = mechanism(name);
                first = client.hasInitialResponse()
                        ? Optional.of(client.evaluateChallenge(new byte[0]))
                        : Optional.empty();
            } catch (SaslException | IllegalArgumentException e) {
                // Without a Kerberos ticket, a password may still work.
                last = failure(name, e);
                continue;
            }
            return converse(client, first);
        }
        throw last;
    }

    private Optional<SaslClient> converse(SaslClient client, Optional<byte[]> first) {
        try {
            SaslReply reply = daemon.ask(new SaslStart(client.getMechanismName(), first.isEmpty(), characters(first)));
            for (int step = 0; step < MOST_STEPS && !reply.complete(); step++) {
                Optional<byte[]> response = client.isComplete()
                        ? Optional.empty()
                        : Optional.ofNullable(client.evaluateChallenge(bytes(reply)));
                reply = daemon.ask(new SaslStep(response.isEmpty(), characters(response)));
            }
            // The last token is the host's proof that it knows the secret too.
            if (!client.isComplete()) {
                client.evaluateChallenge(bytes(reply));
            }
            if (!client.isComplete() || !reply.complete()) {
                throw new SaslException("the exchange ended early");
            }
            attempt.succeeded();
            return Optional.of(client)
                    .filter(done ->
                            String.valueOf(done.getNegotiatedProperty(Sasl.QOP)).startsWith("auth-"));
        } catch (SaslException e) {
            throw failure(client.getMechanismName(), e);
        } catch (LibvirtException refused) {
            attempt.wasRefused();
            throw ConnectionException.needingUser(
                    Text.of("connection.sasl.refused", endpoint.host()), refused.getMessage());
        }
    }

    private SaslClient mechanism(String name) throws SaslException {
        if (name.equals(KERBEROS)) {
            // Only the system's library finds tickets in a keyring or KCM, where most distributions keep them.
            System.getProperties().putIfAbsent("sun.security.jgss.native", "true");
        }
        Answer account = name.equals(KERBEROS) ? new Answer("", "") : account();
        if (name.startsWith("SCRAM")) {
            return new ScramMechanism(name, account);
        }
        Map<String, String> properties = Map.of(
                Sasl.QOP,
                isExposed() ? ENCRYPTED : "auth," + ENCRYPTED,
                Sasl.STRENGTH,
                "high",
                // As in virsh: daemons offer 3DES too, and then fail to start it on OpenSSL 3.
                "com.sun.security.sasl.digest.cipher",
                "rc4",
                Sasl.SERVER_AUTH,
                "true",
                Sasl.MAX_BUFFER,
                Integer.toString(SecurityLayer.LONGEST_PACKET));
        SaslClient client = Sasl.createSaslClient(
                new String[] {name},
                null,
                "libvirt",
                endpoint.host(),
                properties,
                callbacks -> Stream.of(callbacks).forEach(callback -> fill(callback, account)));
        if (client == null) {
            throw new SaslException("this Java runtime lacks " + name);
        }
        return client;
    }

    private Answer account() {
        return AuthFile.account(endpoint.uri(), endpoint.host(), endpoint.environment())
                .orElseGet(() -> {
                    if (!endpoint.credentials().canAsk()) {
                        throw ConnectionException.needingUser(Text.of("connection.sasl.nobody"), "");
                    }
                    CompletableFuture<Optional<Answer>> answer = attempt.answer(new Challenge(
                            Challenge.Kind.ACCOUNT,
                            endpoint.host(),
                            Text.of("connection.sasl.account", endpoint.host()),
                            false));
                    Futures.afterwards(givenUp, Runnable::run, () -> answer.cancel(false));
                    return answer.join().orElseThrow(Credentials::declined);
                });
    }

    private static void fill(Callback callback, Answer account) {
        if (callback instanceof NameCallback name) {
            name.setName(account.account());
        } else if (callback instanceof PasswordCallback password) {
            password.setPassword(account.secret().toCharArray());
        } else if (callback instanceof RealmCallback realm) {
            realm.setText(requireNonNullElse(realm.getDefaultText(), ""));
        }
    }

    private boolean isExposed() {
        return endpoint.uri().transport() == Transport.TCP;
    }

    private ConnectionException failure(String mechanism, Exception cause) {
        return ConnectionException.needingUser(
                mechanism.equals(KERBEROS)
                        ? Text.of("connection.sasl.kerberos", endpoint.host())
                        : Text.of("connection.sasl.broken", endpoint.host()),
                String.valueOf(requireNonNullElse(cause.getCause(), cause).getMessage()));
    }

    private static List<Integer> characters(Optional<byte[]> token) {
        byte[] bytes = token.orElse(new byte[0]);
        return IntStream.range(0, bytes.length)
                .mapToObj(index -> (int) bytes[index])
                .toList();
    }

    private static byte[] bytes(SaslReply reply) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        reply.token().forEach(bytes::write);
        return bytes.toByteArray();
    }
}
