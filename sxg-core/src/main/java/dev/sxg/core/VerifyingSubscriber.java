package dev.sxg.core;

import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.ResponseInfo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the JDK's client and a subscriber. It asks for more of the download only when the
 * last part is verified and passed on, so a late chain or a slow reader holds the sender back.
 *
 * <p>The client, the chain's source and the subscriber each call from their own threads. All that
 * they do becomes an event, and events run one at a time, so the state needs no lock.
 */
// A stage whose result is dropped here ends in an event that handles both outcomes.
@SuppressWarnings("FutureReturnValueIgnored")
final class VerifyingSubscriber<T> implements BodySubscriber<T> {
  private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waitingEvents = new AtomicInteger();
  private final CompletableFuture<T> body = new CompletableFuture<>();
  private final ExchangeFeed feed;

  private CompletionStage<?> fed = CompletableFuture.allOf();
  private Flow.@Nullable Subscription download;
  private @Nullable BodySubscriber<T> reader;
  private List<ByteBuffer> proven = new ArrayList<>();
  private long demand;
  private boolean wantsInput;
  private boolean verified;
  private boolean over;

  private record SignedInfo(int statusCode, HttpHeaders headers, HttpClient.Version version)
      implements ResponseInfo {}

  VerifyingSubscriber(
      AsyncVerifier verifier, Expect expect, ResponseInfo outer, BodyHandler<T> inner) {
    this.feed =
        verifier.feed(
            outer.headers().map(),
            expect,
            new ExchangeFeed.Receiver() {
              @Override
              public void head(VerifiedHead head) {
                post(() -> startReader(inner.apply(signedInfo(head, outer))));
              }

              @Override
              public void payload(ByteBuffer bytes) {
                post(() -> proven.add(bytes));
              }
            });
  }

  @Override
  public CompletionStage<T> getBody() {
    return body;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    post(
        () -> {
          if (download == null) {
            download = subscription;
            wantsInput = true;
          } else {
            subscription.cancel();
          }
        });
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    post(
        () -> {
          for (ByteBuffer buffer : buffers) {
            fed = fed.thenCompose(done -> feed.write(buffer));
          }
          whenFed(() -> wantsInput = true);
        });
  }

  @Override
  public void onComplete() {
    post(
        () -> {
          fed = fed.thenCompose(done -> feed.end());
          whenFed(() -> verified = true);
        });
  }

  @Override
  public void onError(Throwable failure) {
    post(() -> fail(failure));
  }

  private void whenFed(Runnable next) {
    fed.whenComplete((done, failure) -> post(failure == null ? next : () -> fail(failure)));
  }

  private static ResponseInfo signedInfo(VerifiedHead head, ResponseInfo outer) {
    Map<String, List<String>> headers = new HashMap<>();
    head.headers().forEach((name, value) -> headers.put(name, List.of(value)));
    return new SignedInfo(
        head.head().status(), HttpHeaders.of(headers, (name, value) -> true), outer.version());
  }

  private void startReader(BodySubscriber<T> subscriber) {
    reader = subscriber;
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long count) {
            post(() -> addDemand(count));
          }

          @Override
          public void cancel() {
            post(VerifyingSubscriber.this::stop);
          }
        });
    subscriber
        .getBody()
        .whenComplete(
            (value, failure) -> {
              if (failure == null) {
                body.complete(value);
              } else {
                body.completeExceptionally(failure);
              }
            });
  }

  private void addDemand(long count) {
    if (count <= 0) {
      throw new IllegalArgumentException("a request must be for at least one item");
    }
    demand += Math.min(count, Long.MAX_VALUE - demand);
  }

  private void post(Runnable event) {
    events.add(event);
    if (waitingEvents.getAndIncrement() > 0) {
      return;
    }
    do {
      Runnable next = events.remove();
      try {
        if (!over) {
          next.run();
        }
        if (!over && events.isEmpty()) {
          passOn();
        }
      } catch (RuntimeException e) {
        fail(e);
      }
    } while (waitingEvents.decrementAndGet() > 0);
  }

  private void passOn() {
    if (!proven.isEmpty()) {
      if (demand == 0) {
        return;
      }
      List<ByteBuffer> part = List.copyOf(proven);
      proven = new ArrayList<>();
      demand--;
      Objects.requireNonNull(reader).onNext(part);
    }
    if (verified) {
      over = true;
      Objects.requireNonNull(reader).onComplete();
    } else if (wantsInput) {
      wantsInput = false;
      Objects.requireNonNull(download).request(1);
    }
  }

  private void fail(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    // The reason goes first, or the client would report the cancellation in its place.
    body.completeExceptionally(cause);
    try {
      if (reader != null && !over) {
        reader.onError(cause);
      }
    } finally {
      stop();
    }
  }

  private void stop() {
    over = true;
    proven.clear();
    if (download != null) {
      download.cancel();
    }
  }
}
