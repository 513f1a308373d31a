package library;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.data.rest.webmvc.support.RepositoryEntityLinks;
import org.springframework.hateoas.EntityModel;
import org.springframework.hateoas.IanaLinkRelations;
import org.springframework.hateoas.PagedModel;
import org.springframework.hateoas.mediatype.Affordances;
import org.springframework.hateoas.server.RepresentationModelProcessor;
import org.springframework.http.HttpMethod;

/** Spring Data REST has no forms of its own. Spring HATEOAS renders these affordances as HAL-FORMS templates. */
@Configuration
@Profile("!no-forms")
class Forms {
  // Spring picks a processor by its generic type, which a lambda would not keep.
  @Bean
  RepresentationModelProcessor<EntityModel<Book>> bookForms() {
    return new ItemForms<Book>(Book.class) {};
  }

  @Bean
  RepresentationModelProcessor<PagedModel<EntityModel<Book>>> booksForms(RepositoryEntityLinks links) {
    return new PageForms<Book>(Book.class, links) {};
  }

  @Bean
  @Profile("editions")
  RepresentationModelProcessor<EntityModel<Edition>> editionForms() {
    return new ItemForms<Edition>(Edition.class) {};
  }

  @Bean
  @Profile("editions")
  RepresentationModelProcessor<PagedModel<EntityModel<Edition>>> editionsForms(RepositoryEntityLinks links) {
    return new PageForms<Edition>(Edition.class, links) {};
  }

  abstract static class ItemForms<T> implements RepresentationModelProcessor<EntityModel<T>> {
    private final Class<T> type;

    ItemForms(Class<T> type) {
      this.type = type;
    }

    @Override
    public EntityModel<T> process(EntityModel<T> item) {
      return item.mapLink(IanaLinkRelations.SELF, self -> Affordances.of(self)
          .afford(HttpMethod.PUT).withInput(type).withName("replace")
          .andAfford(HttpMethod.PATCH).withInput(type).withName("update")
          .andAfford(HttpMethod.DELETE).withName("delete")
          .toLink());
    }
  }

  abstract static class PageForms<T> implements RepresentationModelProcessor<PagedModel<EntityModel<T>>> {
    private final Class<T> type;
    private final RepositoryEntityLinks links;

    PageForms(Class<T> type, RepositoryEntityLinks links) {
      this.type = type;
      this.links = links;
    }

    @Override
    public PagedModel<EntityModel<T>> process(PagedModel<EntityModel<T>> page) {
      page.add(Affordances.of(links.linkFor(type).withRel("collection"))
          .afford(HttpMethod.POST).withInput(type).withName("create")
          .toLink());
      return page;
    }
  }
}
