package staff;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.context.WebServerApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.hateoas.config.EnableHypermediaSupport;
import org.springframework.hateoas.config.EnableHypermediaSupport.HypermediaType;

/** Leaves hypermedia as the starter sets it up, which is HAL alone, unless a profile asks for Collection+JSON. */
@SpringBootApplication
public class Staff {
  public static void main(String[] args) {
    var context = (WebServerApplicationContext) SpringApplication.run(Staff.class, args);
    System.out.println("ready at http://127.0.0.1:" + context.getWebServer().getPort() + "/");
  }

  @Configuration
  @Profile("collection-json")
  @EnableHypermediaSupport(type = HypermediaType.COLLECTION_JSON)
  static class CollectionJson {}
}
