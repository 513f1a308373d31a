package library;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.rest.webmvc.support.RepositoryEntityLinks;
import org.springframework.hateoas.EntityModel;
import org.springframework.hateoas.IanaLinkRelations;
import org.springframework.hateoas.PagedModel;
import org.springframework.hateoas.mediatype.Affordances;
import org.springframework.hateoas.server.RepresentationModelProcessor;
import org.springframework.http.HttpMethod;

/** Spring Data REST has no forms of its own. Spring HATEOAS renders these affordances as HAL-FORMS templates. */
@Configuration
class Forms {
  @Bean
  RepresentationModelProcessor<EntityModel<Book>> bookForms() {
    return new RepresentationModelProcessor<EntityModel<Book>>() {
      @Override
      public EntityModel<Book> process(EntityModel<Book> book) {
        return book.mapLink(IanaLinkRelations.SELF, self -> Affordances.of(self)
            .afford(HttpMethod.PUT).withInput(Book.class).withName("replace")
            .andAfford(HttpMethod.PATCH).withInput(Book.class).withName("update")
            .andAfford(HttpMethod.DELETE).withName("delete")
            .toLink());
      }
    };
  }

  @Bean
  RepresentationModelProcessor<PagedModel<EntityModel<Book>>> shelfForms(RepositoryEntityLinks links) {
    return new RepresentationModelProcessor<PagedModel<EntityModel<Book>>>() {
      @Override
      public PagedModel<EntityModel<Book>> process(PagedModel<EntityModel<Book>> page) {
        page.add(Affordances.of(links.linkFor(Book.class).withRel("collection"))
            .afford(HttpMethod.POST).withInput(Book.class).withName("create")
            .toLink());
        return page;
      }
    };
  }
}
