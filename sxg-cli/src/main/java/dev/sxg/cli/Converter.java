package dev.sxg.cli;

import dev.sxg.cert.internal.support.Durations;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the value types that commands share. One class, as each lambda costs start-up time. */
final class Converter<T> implements ITypeConverter<T> {
  private final Class<T> type;
  private final Context context;

  private Converter(Class<T> type, Context context) {
    this.type = type;
    this.context = context;
  }

  static void registerAll(CommandLine commands, Context context) {
    new Converter<>(Path.class, context).register(commands);
    new Converter<>(Instant.class, context).register(commands);
    new Converter<>(Duration.class, context).register(commands);
    new Converter<>(ByteSize.class, context).register(commands);
    new Converter<>(HostPort.class, context).register(commands);
  }

  private void register(CommandLine commands) {
    commands.registerConverter(type, this);
  }

  @Override
  public T convert(String text) {
    try {
      return type.cast(parse(text));
    } catch (InvalidPathException e) {
      throw new TypeConversionException(Failures.describe(e));
    } catch (IllegalArgumentException | UsageException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private Object parse(String text) {
    if (type == Path.class) {
      return context.path(text);
    } else if (type == Instant.class) {
      return Times.parse(text, context.clock());
    } else if (type == Duration.class) {
      return Durations.parse(text);
    } else if (type == ByteSize.class) {
      return ByteSize.parse(text);
    }
    return HostPort.parse(text);
  }
}
