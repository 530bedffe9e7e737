package io.neurodrip.monitoring.web;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.meters.Health;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * Serves the page, the JSON API, the metrics and the health check.
 *
 * <p>Pages ask, and nothing is pushed or queued for them. An answer is written without blocking, so
 * a stalled browser holds one answer and no thread, until its connection times out.
 */
public final class Dashboard implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 400;
  private static final Duration IDLE = Duration.ofSeconds(10);
  private static final String COOKIE = "neurodrip";
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
          "X-Content-Type-Options", "nosniff",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store",
          "Cross-Origin-Resource-Policy", "same-origin");

  private final Access access;
  private final Server server = new Server(new QueuedThreadPool(24, 4));
  private final ServerConnector connector;
  private volatile @Nullable Routes routes;
  private volatile @Nullable RecordRoutes records;
  private volatile @Nullable Feed feed;
  private volatile boolean onlyReviews;

  /** Takes the port at once, so that one in use is refused before anything slow is started. */
  public Dashboard(Access access) {
    this.access = access;
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(access.bind());
    connector.setPort(access.port());
    connector.setIdleTimeout(IDLE.toMillis());
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
    server.setHandler(
        new Handler.Abstract() {
          @Override
          public boolean handle(Request request, Response response, Callback callback)
              throws InterruptedException {
            Routes.Answer answer = answer(request, response);
            response.setStatus(answer.status());
            HEADERS.forEach(response.getHeaders()::put);
            response.getHeaders().put("Content-Type", answer.type());
            response.write(true, ByteBuffer.wrap(answer.body()), callback);
            return true;
          }
        });
    try {
      server.start();
    } catch (Exception e) {
      close();
      String cause = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw new BadInputException(
          "the dashboard cannot listen on port %s of %s (%s); choose another with --port"
              .formatted(access.port(), access.bind(), cause),
          e);
    }
  }

  /** Starts reading the topics. If {@code simulated}, the page says that its data is. */
  public void follow(KafkaAccess kafka, boolean simulated) {
    Feed following = new Feed(kafka);
    feed = following;
    routes = new Routes(following, simulated);
  }

  /**
   * Also shows the records on a shelf. If it has not begun to {@link #follow} any topics, they are
   * all that it shows.
   */
  @API(status = API.Status.INTERNAL)
  public void show(Shelf shelf) {
    Feed following = feed;
    onlyReviews = following == null;
    records =
        new RecordRoutes(shelf, () -> following == null ? List.of() : following.overview().takes());
  }

  /** Raises the alert that the records are not being kept; empty text clears it. */
  @API(status = API.Status.INTERNAL)
  public void setUnrecorded(String why) {
    Objects.requireNonNull(feed).overview().setUnrecorded(why);
    Objects.requireNonNull(feed).health.setUnrecorded(why);
  }

  /** Has the health check and the page tell of a trouble of the service; empty text for none. */
  @API(status = API.Status.INTERNAL)
  public void warn(String warning) {
    Objects.requireNonNull(feed).health.warn(warning);
  }

  /**
   * Waits at most so long for the job to answer and for the topics' history to be read, and returns
   * what the job codes with.
   */
  public Optional<String> awaitJob(Duration patience) throws InterruptedException {
    Health health = Objects.requireNonNull(feed).health;
    for (long end = System.nanoTime() + patience.toNanos();
        System.nanoTime() < end;
        Thread.sleep(50)) {
      if (health.isUp(System.currentTimeMillis())) {
        return Optional.of(health.kernels());
      }
    }
    return Optional.empty();
  }

  public String url() {
    String host =
        access.bind().matches("0\\.0\\.0\\.0|::")
            ? "localhost"
            : access.bind().contains(":") ? "[" + access.bind() + "]" : access.bind();
    return "http://" + host + ":" + connector.getLocalPort() + "/";
  }

  private Routes.Answer answer(Request request, Response response) throws InterruptedException {
    HttpFields headers = request.getHeaders();
    if (!access.admits(headers.get("Host"), headers.get("Origin"), Request.getLocalAddr(request))) {
      return Routes.Answer.error(403, "this host or origin is not allowed; see --allow-host");
    }
    Fields query = Request.extractQueryParameters(request);
    UnaryOperator<String> parameter = name -> Objects.requireNonNullElse(query.getValue(name), "");
    String typed = parameter.apply("token").replace(' ', '+');
    if (!typed.isEmpty() && !access.token().isEmpty() && access.accepts(typed)) {
      // The cookie takes the token out of the address bar and the history.
      var cookie = HttpCookie.build(COOKIE, typed).httpOnly(true).path("/");
      Response.addCookie(response, cookie.sameSite(HttpCookie.SameSite.LAX).build());
      response.getHeaders().put("Location", "/");
      return Routes.Answer.of(303, Json.object());
    }
    String bearer =
        Objects.requireNonNullElse(headers.get("Authorization"), "")
            .replaceFirst("(?i)^bearer +", "");
    if (!access.accepts(bearer)
        && Request.getCookies(request).stream()
            .noneMatch(one -> one.getName().equals(COOKIE) && access.accepts(one.getValue()))) {
      response.getHeaders().put("WWW-Authenticate", "Bearer");
      return Routes.Answer.error(
          401, "open this page with ?token=TOKEN, or send the header Authorization: Bearer TOKEN");
    }
    String path = Request.getPathInContext(request);
    Optional<Routes.Answer> ofRecords =
        Optional.ofNullable(records)
            .flatMap(shelved -> shelved.answer(request.getMethod(), path, parameter));
    if (ofRecords.isPresent()) {
      return ofRecords.get();
    }
    Routes ready = routes;
    if (ready == null) {
      return Routes.page(onlyReviews && path.equals("/") ? "/review.html" : path)
          .orElseGet(() -> Routes.Answer.of(503, Json.object().put("status", "starting")));
    }
    return ready.answer(request.getMethod(), path, parameter);
  }

  @Override
  public void close() {
    Optional.ofNullable(feed).ifPresent(Feed::close);
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("the dashboard did not stop", e);
    }
  }
}
