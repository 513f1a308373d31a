package library;

import java.util.List;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.context.WebServerApplicationContext;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class Library {
  public static void main(String[] args) {
    var context = (WebServerApplicationContext) SpringApplication.run(Library.class, args);
    System.out.println("ready at http://127.0.0.1:" + context.getWebServer().getPort() + "/");
  }

  @Bean
  InitializingBean seed(Authors authors, Books books) {
    return () -> {
      shelve(authors, books, "Jane Austen", List.of("Emma", "Persuasion", "Mansfield Park", "Northanger Abbey"));
      shelve(authors, books, "Charles Dickens", List.of("Bleak House", "Hard Times", "Oliver Twist", "Little Dorrit"));
      shelve(authors, books, "Émile Zola", List.of("Germinal", "Nana", "Thérèse Raquin", "La Bête humaine"));
    };
  }

  private static void shelve(Authors authors, Books books, String name, List<String> titles) {
    var author = new Author();
    author.setName(name);
    authors.save(author);
    for (var title : titles) {
      var book = new Book();
      book.setTitle(title);
      book.setPages(200 + 10 * title.length());
      book.setAuthor(author);
      books.save(book);
    }
  }
}
