//! What frameworks and browsers add at run time, which no content names.

/// Elements that a parser or a script makes without their name, and the words that may make them.
pub(super) const IMPLIED_ELEMENTS: &[(&str, &str)] = &[
    ("tbody", "table"),
    ("tr", "td th insertrow"),
    ("td", "insertcell"),
    ("colgroup", "col"),
    ("thead", "createthead"),
    ("tfoot", "createtfoot"),
    ("caption", "createcaption"),
    ("img", "image"),
];

/// Words that show that a page may change.
pub(super) const SIGNS_OF_SCRIPTS: &str = "script dataset setattribute toggleattribute";

/// How the classes and ids of a framework start, and the words in lowercase that show it in use.
pub(super) const RUN_TIME_NAMES: &[(&str, &str)] = &[
    // Angular and AngularJS.
    (
        "ng-",
        "angular ngmodel ngform formcontrol formcontrolname formgroup ngif ngfor ng-app ng-model \
         ng-show ng-hide ng-if ng-repeat ng-class ng-controller data-ng-app data-ng-model",
    ),
    ("cdk- mat- mdc-", "angular mat-button mat-form-field mat-icon mat-card mat-toolbar"),
    // Vue, Nuxt and React.
    ("router-link- nuxt-link-", "router-link routerlink nuxt-link nuxtlink n-link"),
    (
        "__nuxt __layout nuxt- page-enter page-leave layout-enter layout-leave",
        "nuxt nuxtpage nuxt-page nuxtlayout nuxt-layout nuxtchild nuxt-child nuxtlink nuxt-link",
    ),
    ("__next", "next nextscript"),
    ("___gatsby gatsby-", "gatsby"),
    ("active pending", "navlink"),
    // Pages that a server updates.
    ("htmx-", "htmx hx-get hx-post hx-put hx-patch hx-delete hx-boost data-hx-get data-hx-post"),
    ("turbo- turbolinks-", "turbo turbolinks turbo-frame data-turbo turbo_frame_tag"),
    ("phx-", "phx-click phx-submit phx-change phoenix_live_view"),
    // Forms of Rails, Django and ASP.NET.
    ("field_with_errors", "form_with form_for"),
    ("errorlist helptext id_", "csrf_token as_p as_div as_table as_ul"),
    ("field-validation- input-validation- validation-summary-", "asp-for validationmessagefor"),
    ("wp- menu-item current-menu- sub-menu align", "wp_head wp_nav_menu the_content"),
    // Highlighters.
    ("hljs", "hljs"),
    ("token language-", "prism prismjs"),
];

/// The ends of the classes that Vue and React make from the name of a transition.
pub(super) const TRANSITION_ENDINGS: &str = "-enter -enter-from -enter-active -enter-to \
    -enter-done -leave -leave-from -leave-active -leave-to -exit -exit-active -exit-done -appear \
    -appear-active -appear-done -move";

pub(super) const TRANSITION_SIGNS: &str =
    "transition transition-group transitiongroup csstransition pagetransition layouttransition";
