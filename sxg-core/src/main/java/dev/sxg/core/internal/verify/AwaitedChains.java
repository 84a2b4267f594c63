package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The chains of one exchange, from a source that answers later. The draft's steps stay plain code:
 * where they need a chain that has not come, they are abandoned, and run again once it has. Each
 * question is put once, so there is at most one run more than there are questions.
 */
public final class AwaitedChains implements ChainLoading.Source {
  private final BiFunction<String, Boolean, CompletionStage<CertChain>> source;
  private final Map<Question, CompletableFuture<Answer>> answers = new HashMap<>();

  private record Question(String url, boolean forceFetch) {}

  private record Answer(@Nullable CertChain chain, @Nullable Throwable failure) {}

  /** Unwinds the steps. */
  private static final class NotYet extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient CompletableFuture<Answer> answer;

    NotYet(CompletableFuture<Answer> answer) {
      super(null, null, false, false);
      this.answer = answer;
    }
  }

  public AwaitedChains(BiFunction<String, Boolean, CompletionStage<CertChain>> source) {
    this.source = source;
  }

  /** Runs steps that load chains from here, from their start, until they reach their end. */
  public <T> CompletableFuture<T> run(Supplier<T> steps) {
    try {
      return CompletableFuture.completedFuture(steps.get());
    } catch (NotYet waiting) {
      return waiting.answer.thenCompose(answer -> run(steps));
    }
  }

  @Override
  public CertChain load(String url, boolean forceFetch) throws IOException {
    CompletableFuture<Answer> asked =
        answers.computeIfAbsent(new Question(url, forceFetch), this::ask);
    if (!asked.isDone()) {
      throw new NotYet(asked);
    }
    Answer answer = asked.join();
    if (answer.chain() != null) {
      return answer.chain();
    }
    Throwable failure = answer.failure();
    while ((failure instanceof CompletionException || failure instanceof UncheckedIOException)
        && failure.getCause() != null) {
      failure = failure.getCause();
    }
    if (failure instanceof IOException known) {
      throw known;
    }
    throw new IOException(failure == null ? "the source gave none" : failure.toString(), failure);
  }

  private CompletableFuture<Answer> ask(Question question) {
    return source
        .apply(question.url(), question.forceFetch())
        .handle(Answer::new)
        .toCompletableFuture();
  }
}
