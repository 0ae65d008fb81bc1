#lang racket/base
;; Run by the grader, outside the sandbox. Compiles the worker in the current folder, and says where this
;; Racket keeps its own files.

(require compiler/cm json setup/dirs)

(for-each managed-compile-zo '("worker.rkt" "fork-server.rkt"))
(for ([file '("coverage.rkt" "book-tests.rkt")]
      [library '("errortrace" "rackunit")]
      #:when (collection-file-path "main.rkt" library #:fail (λ (_) #f))) ; Minimal Racket has neither
  (managed-compile-zo file))
(write-json
 (for/list ([path (append (list (find-config-dir) (find-share-dir))
                          (get-lib-search-dirs)
                          (get-pkgs-search-dirs)
                          (current-library-collection-paths)
                          (current-compiled-file-roots))]
            #:when (and (path-string? path) (absolute-path? path)))
   (path->string (simplify-path path))))
