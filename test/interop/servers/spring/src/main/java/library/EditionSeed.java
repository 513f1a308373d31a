package library;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

@Configuration
@Profile("editions")
class EditionSeed {
  @Bean
  ApplicationRunner seedEditions(Authors authors, Books books, Editions editions) {
    return arguments -> {
      for (var book : books.findAll()) {
        var publisher = new Publisher();
        publisher.setHouse("Quarto");
        publisher.setCity("London");

        var edition = new Edition();
        edition.setName(book.getTitle() + ", annotated");
        edition.setPublished(LocalDate.parse("2020-02-29"));
        edition.setPrintedAt(Instant.parse("2020-02-01T23:30:15.123456Z"));
        edition.setPrice(new BigDecimal("12.50"));
        // A JavaScript number can hold neither of these two.
        edition.setRoyalty(new BigDecimal("0.123456789012345678"));
        edition.setBarcode(9007199254740993L);
        edition.setInPrint(true);
        edition.setPublisher(publisher);
        edition.setTags(List.of("classic", "cloth"));
        edition.setBook(book);
        edition.setEditors(authors.findAll().subList(0, 2));
        editions.save(edition);
      }
    };
  }
}
